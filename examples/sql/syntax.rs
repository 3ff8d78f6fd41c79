//! A part of SQL. It has no actions and no marks for recovery: the tree is all that the tools need.

pegsmith::grammar! {
    #[tree(Syntax)]
    #[skip(%s / comment)]
    #[word(%{XID_Continue})]
    pub struct Sql;

    pub script <- (_statement (';' / !.) / ';')*
    _statement <- select / insert / create_table

    select <- "select"i "distinct"i? list<result> from? where? group_by? having? order_by? limit?
    result <- '*' / table '.' '*' / e _alias?
    from <- "from"i list<_source> join*
    join <- ("inner"i / ("left"i / "right"i / "full"i) "outer"i?)? "join"i _source _join_condition
          / "cross"i "join"i _source
    _join_condition <- "on"i e / "using"i _columns
    _source <- (table / subquery) _alias?
    _alias <- "as"i? alias
    where <- "where"i e
    group_by <- "group"i "by"i list<e>
    having <- "having"i e
    order_by <- "order"i "by"i list<e ("asc"i / "desc"i)?>
    limit <- "limit"i e ("offset"i e)?
    subquery <- '(' select ')'

    insert <- "insert"i "into"i table _columns? (values / select)
    values <- "values"i list<row>
    row <- '(' list<e> ')'

    create_table <- "create"i "table"i ("if"i "not"i "exists"i)? {:name: name :} definitions
    definitions <- '(' list<column_definition / table_constraint> ')'
    column_definition <- {:name: name :} type _column_constraint*
    type <- name ('(' list<number> ')')?
    _column_constraint <- _unique / "not"i? "null"i / "default"i sum / _check / _reference
    table_constraint <- _unique _columns / _check / "foreign"i soft<"key"i> _columns _reference
    _unique <- "primary"i soft<"key"i> / "unique"i
    _check <- "check"i '(' e ')'
    _reference <- "references"i table _columns?
    _columns <- '(' list<column> ')'

    e <- #[left]      e "or"i e
       / #[left]      e "and"i e
       / #[prefix]    "not"i e
       / #[nonassoc]  e ('=' / "<>" / "!=" / "<=" / '<' / ">=" / '>' / "not"i? "like"i) e
       / #[postfix]   e "is"i "not"i? "null"i
                    / e "not"i? "between"i sum "and"i sum
                    / e "not"i? "in"i (subquery / row)
       / #[left(sum)] e ('+' / '-' / "||") e
       / #[left]      e ('*' / '/' / '%') e
       / #[prefix]    ('-' / '+') e
       / number / string / "null"i / "true"i / "false"i
       / call / (table '.')? column / case / "exists"i? subquery / '(' e ')'
    call <- name '(' ('*' / "distinct"i? list<e>)? ')'
    case <- "case"i e? ("when"i e "then"i e)+ ("else"i e)? "end"i

    // These are alike but for their nodes, which say what a name is the name of.
    table <- name
    column <- name
    alias <- name

    list<item> <- item (',' item)*
    #[token] soft<word> <- word !%{XID_Continue}

    #[token] name <- !%keyword (%{XID_Start} / '_') %{XID_Continue}* / '"' ([^ '"'] / "\"\"")+ '"'
    #[token] number <- (%d+ ('.' %d*)? / '.' %d+) ("e"i [+-]? %d+)? !%{XID_Continue}
    #[token] string <- '\'' ([^ '\''] / "''")* '\''
    #[token] comment <- "--" [^ '\r' '\n']* / "/*" (!"*/" .)* "*/"
}
