-- Who has borrowed what.
create table readers (id integer primary key, name varchar(80) not null, city text default 'Århus');
create table loans (reader integer references readers (id), title text, -- as on the spine
  days integer check (days between 1 and 28), unique (reader, title));

insert into readers (id, name) values (1, 'Zoë'), (2, 'O''Neill');

/* The readers who keep books longest. */
select r.name, count(*) as "loan count", case when max(days) > 14 then 'slow' else 'quick' end pace
from readers r left join loans on loans.reader = r.id
where r.id not in (select reader from loans where title is null) and -days*2 < 0
group by r.name having count(distinct title) >= 2 order by 2 desc, r.name limit 10;
