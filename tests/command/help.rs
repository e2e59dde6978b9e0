//! Help and completions.

use crate::folder::Folder;

#[test]
fn every_subcommand_has_an_example_and_a_completion() {
    let folder = Folder::new();
    let help = folder.run("--help").succeeds().text();
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty());
    let names: Vec<_> = (listed.filter(|line| !line.starts_with("   ")))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(names.contains(&"decode") && names.contains(&"completions"));

    let completions = folder.run("completions fish").succeeds().text();
    for name in names {
        let help = folder.run(&format!("{name} --help")).succeeds().text();
        assert!(help.contains(&format!("\n  cartchip {name}")), "{help}");
        assert!(completions.contains(&format!("-a \"{name}\"")), "{name}");
    }
}

#[test]
fn the_help_groups_the_subcommands_by_use() {
    let help = Folder::new().run("--help").succeeds().text();
    for (purpose, first) in [
        ("Build a cartridge", "circuit"),
        ("Study the FIFO underflow", "underflow"),
        ("Check an emulator", "crosscheck"),
    ] {
        assert!(
            help.contains(&format!("{purpose}: start with `{first}` --\n  {first} ")),
            "{help}"
        );
    }
    assert!(help.lines().all(|line| line.len() <= 100), "{help}");
}
