-- Run this in Mesen2's script window, with "Allow access to I/O and OS functions" set, and then
-- reset the game. It was checked against Mesen2's source, but has not been run in Mesen2.

assert(io, 'Set "Allow access to I/O and OS functions" in the script settings.')

local log = open_log(
  emu.getScriptDataFolder() .. "/",
  function() return emu.getState().masterClock end,
  function(address) return emu.read(address, emu.memType.snesDebug) end
)
emu.log("Logging to " .. log.path)

local function watcher(kind)
  return function(first, last, callback) emu.addMemoryCallback(callback, kind, first, last) end
end
local on_read = watcher(emu.callbackType.read)
log.watch(watcher(emu.callbackType.write), on_read)

-- Instruction fetches are no reads here, so LoROM is cheap to watch for HDMA.
for bank = 0x00, 0xBF do
  if bank & 0x40 == 0 then
    on_read(bank << 16 | 0x8000, bank << 16 | 0xFFFF, log.read_rom)
  end
end

emu.addEventCallback(function() log.mark("reset") end, emu.eventType.reset)
emu.addEventCallback(function() log.mark("end") end, emu.eventType.scriptEnded)
