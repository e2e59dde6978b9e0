-- Logs a game's use of the S-DD1, for `cartchip audit ROM LOG`.

local LOG_NAME = "cartchip-%Y%m%d-%H%M%S.log"
-- ROM reads logged after each read of a DMA source: enough for one line's HDMA on every channel.
local TRAILING_READS = 64

-- `clock()` gives the master clock, and `peek(address)` a byte of ROM. The callbacks return
-- nothing, since an emulator would put that on the bus.
local function open_log(folder, clock, peek)
  local path = folder .. os.date(LOG_NAME)
  local file = assert(io.open(path, "w"))
  local log = { path = path }
  local registers, sources, trailing = {}, {}, 0
  -- Asking the time can be slow, so all the bytes of a DMA get that of the first.
  local now, first_byte = clock(), false

  local function put(kind, address, value)
    file:write(string.format("%d %s %06X %02X\n", now, kind, address, value))
  end

  local function find_sources()
    sources = {}
    for base = 0x4300, 0x4370, 0x10 do
      local low, high, bank = registers[base + 2], registers[base + 3], registers[base + 4]
      sources[(bank or 0) << 16 | (high or 0) << 8 | (low or 0)] = true
    end
  end

  local function store(address, value)
    local register = address & 0xFFFF
    if register >> 7 == 0x4300 >> 7 then
      registers[register] = value
      find_sources()
    elseif register > 0x420C and register < 0x4800 then
      return
    end
    now, first_byte = clock(), true
    put("W", address, value)
  end

  local function read_register(address, value)
    now = clock()
    put("R", address, value)
  end

  function log.read_rom(address, value)
    if sources[address] then
      if first_byte then
        now, first_byte = clock(), false
      end
      trailing = TRAILING_READS
    elseif trailing == 0 then
      return
    else
      trailing = trailing - 1
    end
    put("R", address, value)
  end

  -- Each of the two is called with a first address, a last address and a callback.
  function log.watch(on_write, on_read)
    for bank = 0x00, 0xBF do
      if bank & 0x40 == 0 then
        on_write(bank << 16 | 0x420B, bank << 16 | 0x480F, store)
        on_read(bank << 16 | 0x4800, bank << 16 | 0x480F, read_register)
      end
    end
    on_read(0xC00000, 0xFFFFFF, log.read_rom)
  end

  function log.mark(word)
    file:write("# ", word, "\n")
    file:flush()
  end

  -- The title and the checksum tell the audit which ROM this is.
  for address = 0xFFC0, 0xFFDF do
    put("R", address, peek(address))
  end
  return log
end

