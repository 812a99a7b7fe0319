"""The one script through which a member reads and changes the store, atomically.

``KEYS`` are the notice boards of the IP and of the account, then for each claim the previous, the
present and the next window. A window is a hash of ``member -> [unreported, open, carry]``, with
the exchange's count in the field ``SERVER``. A board is a hash of ``name -> [expiry, value]``.
Redis's own clock only measures how long a notice has left. Members of other releases may use the
same store, so a change to what is stored needs a new version in the keys' prefix.
"""

SCRIPT = """
local ask = cjson.decode(ARGV[1])
local me = ask.member
local SERVER = 'word'  -- The name that released members know the field by.
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local LINGER = 60000

local function publish(by_account, subject)
  redis.call('PUBLISH', ask.channels[by_account and 2 or 1], me .. ' ' .. subject)
end

local function read(key)
  local flat, fields = redis.call('HGETALL', key), {}
  for i = 1, #flat, 2 do fields[flat[i]] = cjson.decode(flat[i + 1]) end
  return fields
end

local function write(key, field, value, lifetime)
  redis.call('HSET', key, field, cjson.encode(value))
  if redis.call('PTTL', key) < lifetime then redis.call('PEXPIRE', key, lifetime) end
end

local boards = {read(KEYS[1]), read(KEYS[2])}
if not boards[1].alive then
  -- A new store, or one that has lost its data: have everyone report again.
  publish(false, '*')
end
if ask.joining or not boards[1].alive or boards[1].alive[1] < now then
  write(KEYS[1], 'alive', {now + LINGER, 0}, 2 * LINGER)
end

for _, notice in ipairs(ask.notices) do
  local name, by_account, left, value, mode = unpack(notice)
  local side = by_account and 2 or 1
  local old = boards[side][name]
  if not old or (mode ~= 'restore' and now + left > old[1]) then
    boards[side][name] = {now + left, value}
    write(KEYS[side], name, boards[side][name], left + LINGER)
    if mode ~= 'quiet' then publish(by_account, '!') end
  end
end

local notices = {}
for side, board in ipairs(boards) do
  for name, notice in pairs(board) do
    if name ~= 'alive' and notice[1] > now then
      notices[#notices + 1] = {name, side == 2, notice[1] - now, notice[2]}
    elseif name ~= 'alive' and notice[1] + LINGER < now then
      -- Not at once: a member whose copy ends a moment later would restore it.
      redis.call('HDEL', KEYS[side], name)
    end
  end
end

-- A count replaces one that is certainly older, even if lower. Where they overlap the higher wins.
local function merge(old, claim)
  if not old or old.by == me or claim.since > old.till then
    return {count = claim.server_count, since = claim.since, till = claim['until'], by = me}
  elseif claim['until'] < old.since then
    return old
  end
  local till = math.max(old.till, claim['until'])
  return {count = math.max(old.count, claim.server_count), since = old.since, till = till, by = ''}
end

local function tally(window)
  local spent, held, holders = 0, 0, 1
  for member, entry in pairs(window) do
    if member == SERVER then
      spent = spent + entry.count
    elseif member ~= me then
      spent, held = spent + entry[1], held + entry[2]
      if entry[2] > 0 then holders = holders + 1 end
    end
  end
  return spent, held, holders
end

local grants = {}
for i, claim in ipairs(ask.claims) do
  local key = KEYS[3 * i + 1]
  local window = read(key)
  if claim.server_count >= 0 then
    window[SERVER] = merge(window[SERVER], claim)
    write(key, SERVER, window[SERVER], claim.lifetime_ms)
  end
  local spent, held, holders = tally(window)
  spent = spent + claim.unreported

  -- Calls sent near the edge may be counted on either side of it.
  if claim.just_begun then
    for member, entry in pairs(read(KEYS[3 * i])) do
      if member ~= SERVER and member ~= me and not window[member] then
        held = held + entry[2] + entry[3]
      end
    end
  end
  if claim.nearly_over then
    local next_spent, next_held = tally(read(KEYS[3 * i + 2]))
    held = math.max(held, next_spent + next_held - spent)
  end

  -- What may be added to the calls in flight, by trades and by reads.
  local taken = spent + held + claim.in_flight
  local room, read_room = claim.limit - taken, claim.read_limit - taken
  if taken == 0 then read_room = math.max(read_room, claim.read_need) end
  local function is_blocked(need, free) return need > 0 and need > free and need <= free + held end
  if claim.recall then
    if is_blocked(claim.trade_need, room) or is_blocked(claim.read_need, read_room) then
      publish(claim.by_account, claim.name)
    end
  end

  local fair_share = (claim.trading and room or read_room) / (2 * holders)
  if claim.read_limit < claim.limit then
    -- Another program may have used weight since the last count, so the fleet's reads go in waves
    -- that replies can correct. One read at a time, and a little for trading, are always allowed.
    local wave = math.max((claim.limit - spent) / 3, claim.limit / 20) - held - claim.in_flight
    read_room = math.min(read_room, math.max(wave, claim.in_flight == 0 and claim.read_need or 0))
    fair_share = math.min(fair_share, math.max(wave, claim.trading and claim.limit / 100 or 0))
  end
  fair_share = math.floor(math.max(0, math.min(fair_share, 1e12)))

  local added = math.min(claim.spare, fair_share)
  if added < claim.read_need and not claim.trading then added = 0 end -- Of no use, and in the way.
  if claim.trade_need <= room then added = math.max(added, claim.trade_need) end
  if claim.read_need <= read_room then added = math.max(added, claim.read_need) end
  local open = math.max(claim.keep, claim.in_flight + added)
  write(key, me, {claim.unreported, open, claim.carry}, claim.lifetime_ms)
  local for_reads = math.floor(math.min(open, claim.in_flight + read_room))
  grants[i] = {open, for_reads, spent, fair_share}
end

return cjson.encode({grants, notices})
"""
