//! Huffman coding of 4-bit or 8-bit symbols (SWI 0x13).
//!
//! After the header comes a table of byte pairs. The first pair holds the number of further pairs
//! and the root; each other pair holds the two children of a node. A node's bits 5 to 0 say how
//! many pairs lie between its own and its children's, and bits 7 and 6 mark child 0 and child 1 as
//! symbols. The codes follow in little-endian words, from bit 31 down. Of two 4-bit symbols, the
//! first is the low half of a byte.
//!
//! ```
//! use cartchip_golden::gba::huffman::{self, SymbolBits};
//!
//! let stream = huffman::encode(b"Huff", SymbolBits::Eight)?;
//! assert_eq!(huffman::decode(&stream)?.data, b"Huff");
//! # Ok::<(), cartchip_golden::Error>(())
//! ```

mod codes;
mod decoder;
mod encoder;
mod layout;
mod opening;
mod shortcuts;
mod table;
mod tree;

pub use super::header::SymbolBits;
pub use decoder::decode;
pub use encoder::encode;
pub(crate) use opening::sound_symbols;

/// Where the root is in the table.
const ROOT: usize = 1;
/// The field of a node that counts the pairs between it and its children.
const OFFSET_MASK: u8 = 0x3F;
/// The bits of a node that mark its child 0 and its child 1 as symbols.
const LEAF_FLAGS: [u8; 2] = [0x80, 0x40];
const NIBBLE: u8 = 0x0F;
