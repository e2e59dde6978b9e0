//! The suite as files.

use cartchip_golden::sdd1::Header;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::Vector;

/// Raised when a key of the manifest goes or changes its meaning.
const VERSION: u32 = 1;

/// The name and contents of each file that exports `vectors`: `NAME.sdd1` and `NAME.bin` for each,
/// and last `manifest.json`, which lists them.
pub fn files(vectors: &[Vector]) -> Vec<(String, Vec<u8>)> {
    let (mut files, mut entries) = (Vec::new(), Vec::new());
    for vector in vectors {
        let [stream, output] = ["sdd1", "bin"].map(|kind| format!("{}.{kind}", vector.name));
        entries.push(json!({
            "name": vector.name,
            "purpose": vector.purpose,
            "header": vector.stream.first().map(|&byte| Header::of_first_byte(byte).number()),
            "stream": stream,
            "stream_bytes_needed": vector.needed,
            "output": output,
            "length": vector.output.len(),
            "output_sha256": format!("{:x}", Sha256::digest(&vector.output)),
        }));
        files.push((stream, vector.stream.clone()));
        files.push((output, vector.output.clone()));
    }
    let manifest = json!({
        "format": "cartchip-sdd1-vectors",
        "version": VERSION,
        "vectors": entries,
    });
    files.push(("manifest.json".into(), format!("{manifest:#}\n").into()));
    files
}
