//! SSDPCM audio: delta coding whose step sizes, the *slopes*, change with every block.
//!
//! [`encode`] and [`decode`] handle Kagamiin's `.aud` files; [`ss1_super`] handles the raw frames
//! of SSDPCM1 Super. Plain audio is interleaved PCM, as in the data chunk of a WAV file.
//!
//! ```
//! use cartchip_golden::ssdpcm::{self, Depth, Mode, Options, PcmFormat};
//!
//! let format = PcmFormat { rate: 8000, channels: 1, depth: Depth::Eight };
//! let triangle: Vec<u8> = (0..500_i32).map(|n| (64 + 2 * (n % 100 - 50).abs()) as u8).collect();
//! let encoded = ssdpcm::encode(format, &triangle, Options::new(Mode::Ss2), &|_, _| ())?;
//! assert!(encoded.snr_db > 30.0);
//! assert_eq!(ssdpcm::decode(&encoded.data)?.data.len(), triangle.len());
//! # Ok::<(), cartchip_golden::Error>(())
//! ```

mod decoder;
mod encoder;
mod encoding;
mod header;
mod mode;
mod packing;
mod pcm;
mod search;
pub mod ss1_super;

pub use decoder::decode;
pub use encoder::encode;
pub use encoding::{Encoded, Progress};
pub use header::{Header, Options};
pub use mode::Mode;
pub use pcm::{Depth, PcmFormat, snr_db};
