//! `--portable`: the same logic, which other families can hold.

use crate::export::designs;
use crate::folder::{Folder, Outcome};

/// What must fit every family.
const ADOPTED: &[&str] = &["sdd1-chip", "sdd1-core", "sdd1-mapper"];
const MOST_FLIP_FLOPS: u32 = 1200;

/// Yosys's command for each family, and the pattern of its flip-flops' cells.
const FAMILIES: [(&str, &str); 5] = [
    ("synth_intel_alm -family cyclonev", "MISTRAL_FF"),
    ("synth_intel -family cycloneiv", "dffeas"),
    ("synth_ecp5", "TRELLIS_FF"),
    ("synth_gowin", "DFF*"),
    ("synth_xilinx -flatten", "FD*"),
];

/// All in a soak, and otherwise the first.
fn tried<T>(all: &[T]) -> &[T] {
    match cartchip_testkit::is_soak() {
        true => all,
        false => &all[..1],
    }
}

/// Writes `tuned.v` and `portable.v`, and gives the top's name.
fn export(folder: &Folder, design: &str) -> String {
    folder.report(&format!("verilog {design} -o tuned.v"));
    let report = folder.report(&format!("verilog {design} --portable -o portable.v"));
    report["top"].as_str().unwrap().into()
}

#[test]
fn every_family_holds_it_in_few_flip_flops() {
    let folder = Folder::new();
    for design in tried(ADOPTED) {
        let top = export(&folder, design);
        for (synthesis, cell) in tried(&FAMILIES) {
            let count = format!("tee -o count select -count t:{cell}");
            let script = format!("read_verilog portable.v; {synthesis} -top {top}; {count}");
            folder.tool(&format!("yosys -q -p '{script}'")).succeeds();
            let count = folder.text("count");
            let count = count.split(' ').next().unwrap().parse().unwrap();
            println!("{design}, {synthesis}: {count} flip-flops");
            assert!(
                (100..=MOST_FLIP_FLOPS).contains(&count),
                "{design}, {synthesis}"
            );
        }
    }
}

/// Pairs signals and memories by name, and proves each pair equal if all were a clock before.
fn prove_equivalent(folder: &Folder, top: &str) -> Outcome {
    let read = |style| {
        format!(
            "read_verilog -nosynthesis {style}.v; setattr -mod -unset keep_hierarchy; \
             hierarchy -top {top}; proc; flatten; memory_collect; rename {top} {style}; \
             design -stash {style}; "
        )
    };
    let script = ["tuned", "portable"].map(read).concat()
        + "design -copy-from tuned tuned; design -copy-from portable portable; \
           equiv_make tuned portable both; hierarchy -top both; \
           equiv_simple -short; equiv_status -assert";
    folder.tool(&format!("yosys -q -p '{script}'"))
}

#[test]
fn it_is_proved_equivalent_to_the_tuned_style() {
    let folder = Folder::new();
    let mut designs = designs();
    designs.sort_by_key(|it| it != ADOPTED[0]);
    for design in tried(&designs) {
        prove_equivalent(&folder, &export(&folder, design)).succeeds();
        let text = folder.text("portable.v");
        assert!(!text.contains("keep_hierarchy") && !text.contains("ram_style"));
    }
}

#[test]
fn that_proof_finds_a_difference() {
    let folder = Folder::new();
    let top = export(&folder, "sdd1-core");
    let text = folder.text("portable.v");
    folder.write(
        "portable.v",
        text.replace("assign may_cross =", "assign may_cross = cutting ^"),
    );
    prove_equivalent(&folder, &top).fails(1, "unproven");
}
