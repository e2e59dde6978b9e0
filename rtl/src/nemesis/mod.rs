//! The core for Sega's Nemesis compression.
//!
//! ```text
//!            ┌─► TableLoader ──► CodeTable ──┐
//! in ─► byte ┤                       ▲       ▼
//!            └─► BitWindow ──────────┴─► RunDecoder ─► Painter ─► out
//! ```
//!
//! ```
//! use cartchip_rtl::{Design, nemesis::NemesisCore};
//!
//! let design = Design::new("nemesis_core", NemesisCore::default());
//! assert!(design.port("done").is_some());
//! ```

mod bit_window;
mod code_table;
mod painter;
mod reach;
mod run_decoder;
mod table_loader;

use rust_hdl::prelude::*;

use crate::mapping::Kept;
use code_table::CodeTable;
use painter::Painter;
use run_decoder::RunDecoder;
use table_loader::TableLoader;

/// Decodes one Nemesis stream after each reset, as the 68000 routine does.
///
/// Setting up takes 256 clocks to clear the code table, and one for each table entry that a code
/// fills. From then on a run takes a clock a pixel, but at least two clocks, or four if it is
/// inline.
///
/// `error` rises for a code that is not 1 to 8 bits long or is longer than it says, and, once the
/// bytes before them have moved, for bits that match no code. Only reset clears it.
#[derive(LogicBlock, Default)]
pub struct NemesisCore {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Synchronous; one cycle readies the core for a new stream.
    pub reset: Signal<In, Bit>,
    /// The stream, from its header on.
    pub in_data: Signal<In, Bits<8>>,
    /// `in_data` holds a byte.
    pub in_valid: Signal<In, Bit>,
    /// The core takes it at this edge.
    pub in_ready: Signal<Out, Bit>,
    /// The tiles.
    pub out_data: Signal<Out, Bits<8>>,
    /// `out_data` holds a byte.
    pub out_valid: Signal<Out, Bit>,
    /// The consumer takes it at this edge.
    pub out_ready: Signal<In, Bit>,
    /// The last byte has moved.
    pub done: Signal<Out, Bit>,
    /// The stream is malformed.
    pub error: Signal<Out, Bit>,
    held: DFF<Bits<8>>,
    holding: DFF<Bit>,
    /// `held` is on offer to the decoder, whose `in_ready` comes late.
    offered: Kept<Bit>,
    /// A byte arrives, or the loader leaves this one.
    occupied: Kept<Bit>,
    loader: TableLoader,
    codes: CodeTable,
    decoder: RunDecoder,
    painter: Painter,
    failed: DFF<Bit>,
}

impl Logic for NemesisCore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, holding, failed);
        clock!(self, clock, loader, codes, decoder, painter);
        self.loader.reset.next = self.reset.val();
        self.painter.reset.next = self.reset.val();
        self.decoder.reset.next = self.reset.val() | !self.loader.loaded.val();

        // A code takes two clocks, so one register keeps up with the input.
        self.in_ready.next = !self.holding.q.val() & !self.painter.complete.val();
        self.offered.d.next = self.holding.q.val() & self.loader.loaded.val();
        self.occupied.d.next = !self.loader.loaded.val() & !self.loader.in_ready.val();
        if !self.holding.q.val() {
            self.held.d.next = self.in_data.val();
            self.occupied.d.next = self.in_valid.val();
        }
        self.holding.d.next =
            self.occupied.q.val() | (self.offered.q.val() & !self.decoder.in_ready.val());
        self.loader.in_data.next = self.held.q.val();
        self.loader.in_valid.next = self.holding.q.val();
        self.decoder.in_data.next = self.held.q.val();
        self.decoder.in_valid.next = self.holding.q.val();

        self.codes.write.next = self.loader.write.val();
        self.codes.write_window.next = self.loader.window.val();
        self.codes.write_entry.next = self.loader.entry.val();
        self.codes.window.next = self.decoder.window.val();
        self.decoder.entry.next = self.codes.entry.val();

        self.painter.header_byte.next = self.held.q.val();
        self.painter.header_high.next = self.loader.header_high.val();
        self.painter.header_low.next = self.loader.header_low.val();
        self.painter.run.next = self.decoder.run.val();
        self.painter.run_valid.next = self.decoder.run_valid.val();
        self.decoder.run_ready.next = self.painter.run_ready.val();

        self.out_data.next = self.painter.out_data.val();
        self.out_valid.next = self.painter.out_valid.val();
        self.painter.out_ready.next = self.out_ready.val();
        self.done.next = self.painter.complete.val() & !self.painter.out_valid.val();

        // The decoder runs ahead into whatever follows the stream; that is no error.
        self.failed.d.next =
            self.loader.refused.val() | (self.decoder.refused.val() & self.painter.wanting.val());
        self.error.next = self.failed.q.val();

        if self.reset.val() {
            self.holding.d.next = false;
            self.failed.d.next = false;
        }
    }
}
