-- Runs one job of LPeg's again and again. `lpeg.rs` is the other end of the pipes.
local lpeg, re = require "lpeg", require "re"
lpeg.setmaxstack(10000)

local function receive()
  local length = tonumber(io.read("*l"))
  return length > 0 and io.read(length) or ""
end

local function send(line)
  io.write(line, "\n")
  io.flush()
end

local function split(text, item)
  local items = {}
  for each in text:gmatch(item) do items[#items + 1] = each end
  return items
end

-- Each gives the function that is timed, and one that gives the answer as a list.
local jobs = {}

function jobs.recognising(source, text)
  local pattern = re.compile(source)
  local function run() return pattern:match(text) end
  return run, function() return { tostring(run() ~= nil) } end
end

function jobs.fields(source, text, names)
  local pattern, lines, match = re.compile(source), split(text, "[^\n]+"), lpeg.match
  names = split(names, "%S+")
  local function run()
    for index = 1, #lines do match(pattern, lines[index]) end
  end
  return run, function()
    local fields = {}
    for _, line in ipairs(lines) do
      local values = { match(pattern, line) }
      for _, name in ipairs(names) do fields[#fields + 1] = values[1][name] end
      for _, value in ipairs(#names == 0 and values or {}) do fields[#fields + 1] = value end
    end
    return fields
  end
end

function jobs.search(source, text, skip)
  -- Without its head the rule is a plain pattern, which LPeg puts in line.
  local target, here = re.compile(source:match("<%-(.*)")), lpeg.Cp()
  local pattern = lpeg.Ct((here * target * here + re.compile(skip)) ^ 0)
  local function run() return pattern:match(text) end
  return run, run
end

function jobs.loading(source, text, loads)
  local function run()
    for _ = 1, tonumber(loads) do
      if not re.compile(source):match(text) then return false end
    end
    return true
  end
  return run, function() return { tostring(run()) } end
end

local job = jobs[receive()]
local source = receive()
local text = receive()
local detail = receive()
local run, answer = job(source, text, detail)
send("ready")
for command in io.lines() do
  if command == "run" then
    run()
    send("")
  else
    send(table.concat(answer(), "\t"))
  end
end
