//! What an address means to the audit, which watches more than the chip does.

use cartchip_golden::chip::{ARM, ENABLE, PAGE_BYTES, PAGES, START_DMA};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Enable,
    Arm,
    Page(usize),
    /// The rest of $480x.
    Spare,
    StartDma,
    StartHdma,
    /// $43xx: the channel, and the last digit.
    Channel(usize, u32),
    Window(usize),
    LowRom,
    Sram,
    /// Banks 40-6F and 74-7D.
    Unmapped,
    Other,
}

impl Place {
    pub fn of(address: u32) -> Self {
        match (address >> 16, address & 0xFFFF) {
            (0xC0.., _) => Self::Window(address as usize / PAGE_BYTES % 4),
            (0x7E | 0x7F, _) => Self::Other,
            (0x70..=0x73, _) => Self::Sram,
            (0x40..=0x7D, _) => Self::Unmapped,
            (_, 0x8000..) => Self::LowRom,
            (_, 0x6000..) => Self::Sram,
            (_, ENABLE) => Self::Enable,
            (_, ARM) => Self::Arm,
            (_, low @ PAGES..=0x4807) => Self::Page((low - PAGES) as usize),
            (_, 0x4802..=0x480F) => Self::Spare,
            (_, START_DMA) => Self::StartDma,
            (_, 0x420C) => Self::StartHdma,
            (_, low @ 0x4300..=0x437F) => Self::Channel(low as usize >> 4 & 7, low & 0xF),
            _ => Self::Other,
        }
    }

    pub fn is_rom(self) -> bool {
        matches!(self, Self::Window(_) | Self::LowRom)
    }

    /// Whether an access here shows that the CPU is running again, so that any DMA is over. One to
    /// $420C does not: it may be the second half of the store that starts the DMA.
    pub fn ends_dma(self) -> bool {
        self.restarts_stream() || matches!(self, Self::Spare | Self::Channel(..))
    }

    /// Whether the chip holds or watches this register.
    pub fn restarts_stream(self) -> bool {
        matches!(
            self,
            Self::Enable | Self::Arm | Self::Page(_) | Self::StartDma | Self::Channel(_, 2..=6)
        )
    }
}

/// An address as `--offset` takes it, such as `DB:E8ED`.
pub(super) fn spelt(address: u32) -> String {
    format!("{:02X}:{:04X}", address >> 16, address & 0xFFFF)
}

pub(super) fn serialize<S: serde::Serializer>(address: &u32, to: S) -> Result<S::Ok, S::Error> {
    to.serialize_str(&spelt(*address))
}
