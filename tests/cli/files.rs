//! Files as people save them, and output files that never cost them one.

use crate::sandbox::{Sandbox, TINY, edited, project};
use std::fs;

#[test]
fn encodings_and_paths_make_no_difference() {
    let sandbox = Sandbox::new();
    let clean = sandbox.run("verify tiny.ron").exits(0);
    let marked = format!("\u{FEFF}{TINY}");
    let forms = [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        TINY.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        TINY.replace('\n', "\r\n").into_bytes(),
        TINY.replace(", ", ",\u{A0}").into_bytes(),
    ];
    for form in forms {
        sandbox.write("mes logiques/é è.ron", form);
        assert_eq!(
            sandbox.run("verify 'mes logiques/é è.ron' --html 'mes logiques/ü.html'"),
            clean
        );
    }
    assert!(sandbox.read("mes logiques/ü.html").contains("Tiny"));
}

#[test]
fn the_line_ends_of_windows_make_no_difference() {
    let maker = Sandbox::new();
    maker.run("verify tiny.ron --certificate tiny.json").exits(0);
    let certificate: serde_json::Value = serde_json::from_str(&maker.read("tiny.json")).unwrap();
    let mut inputs = vec![
        ("tiny.ron".to_owned(), TINY.to_owned(), "verify"),
        ("tiny.json".into(), format!("{certificate:#}\n"), "check tiny.ron"),
        ("tiny.term".into(), maker.run("reflect tiny.ron").exits(0).out, "show"),
        ("pairs.maude".into(), crate::listings::MODULE.into(), "import"),
        ("goal.txt".into(), "% A comment.\np,\nq |- p\n".into(), "prove k --file"),
    ];
    let read = |path| fs::read_to_string(project(path)).unwrap();
    for (name, path) in [("a.p", "tests/inputs/nxf.p"), ("b.p", "tests/inputs/modal.intohylo")] {
        inputs.push((name.into(), read(path), "prove s4 --file"));
    }
    for logic in lf_logic::built_ins() {
        inputs.push((format!("{}.ron", logic.name), logic.text.into(), "show"));
    }
    let (unix, windows) = (Sandbox::empty(), Sandbox::empty());
    for (name, text, command) in inputs {
        unix.write(&name, &text);
        windows.write(&name, text.replace('\n', "\r\n"));
        let line = format!("{command} {name}");
        assert_eq!(windows.run(&line), unix.run(&line).exits(0), "{line}");
    }
}

#[test]
fn each_format_is_written_and_leaves_the_output_alone() {
    let sandbox = Sandbox::new();
    for line in ["verify tiny.ron", "permute tiny.ron", "prove tiny.ron 'p & q |- p' --json"] {
        let run = sandbox.run(&format!("{line} --latex a.tex --html a.html --coq a.v"));
        assert_eq!(run.exits(0), sandbox.run(line));
        assert!(sandbox.read("a.tex").ends_with("\\end{document}\n"));
        assert!(sandbox.read("a.html").trim_end().ends_with("</html>"));
        assert!(sandbox.read("a.v").contains("Inductive"));
    }
    assert_eq!(sandbox.names(), ["a.html", "a.tex", "a.v", "tiny.ron"]);
    sandbox.run("invertible g3ip inv-ImpL-2 --coq a.v").exits(0);
    assert!(sandbox.read("a.v").contains("thm_inv_ImpL_2"));
}

#[test]
fn a_document_takes_the_form_that_is_asked_for() {
    let sandbox = Sandbox::new();
    let line = "cut g3ip Cut --latex a.tex --html a.html";
    let plain = sandbox.run(line).exits(0);
    let lengths = || ["a.tex", "a.html"].map(|name| sandbox.read(name).len());
    let full = lengths();
    assert_eq!(sandbox.run(&format!("{line} --brief --trees bussproofs --fragment")), plain);
    assert!(lengths().iter().zip(full).all(|(brief, full)| 2 * brief < full));
    let latex = sandbox.read("a.tex");
    assert!(latex.contains("\\BinaryInfC") && !latex.contains("\\begin{document}"));
    for flags in ["--brief", "--html b.html --fragment", "--trees ebproof"] {
        assert!(sandbox.run(&format!("verify tiny.ron {flags}")).refusal().contains("--latex"));
    }
}

#[test]
fn one_document_holds_several_logics() {
    let sandbox = Sandbox::new();
    sandbox.run("verify tiny.ron mall --latex a.tex --html a.html").exits(0);
    for document in ["a.tex", "a.html"].map(|name| sandbox.read(name)) {
        assert!(document.contains("Tiny") && document.contains("MALL"));
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write("parent.txt", TINY);
    sandbox.write("child.txt", r#"(name: "Child", extends: "parent.txt")"#);
    sandbox.write("goal.txt", "p |- p");
    fs::hard_link(sandbox.path("parent.txt"), sandbox.path("link.txt")).unwrap();
    let contents = || sandbox.names().iter().map(|name| sandbox.read(name)).collect::<Vec<_>>();
    let before = contents();
    for (line, cause) in [
        ("verify parent.txt --latex ./parent.txt", "an input"),
        ("verify parent.txt --coq link.txt", "an input"),
        ("show child.txt --html parent.txt", "an input"),
        ("prove tiny.ron --file goal.txt --certificate goal.txt", "an input"),
        ("verify --latex tiny.ron k", "a logic file"),
        ("verify tiny.ron --latex same --html ./same", "`--latex` writes it too"),
        ("new k --output tiny.ron", "exists already"),
    ] {
        let message = sandbox.run(line).refusal();
        assert!(message.contains(cause), "{line}: {message}");
        assert_eq!(contents(), before, "{line}");
    }
}

#[test]
fn a_command_that_is_refused_leaves_old_output_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("old.tex", "old");
    sandbox.write("folder/file", "");
    sandbox.write("broken.ron", edited(TINY, "rules", "rulez"));
    for (arguments, cause) in [
        ("broken.ron", "rulez"),
        ("tiny.ron --without Nothing", "Nothing"),
        ("tiny.ron --html missing/a.html", "no folder `missing`"),
        ("tiny.ron --html folder", "is a folder"),
        ("tiny.ron --html missing/", "names a folder"),
    ] {
        let message = sandbox.run(&format!("verify {arguments} --latex old.tex")).refusal();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(sandbox.read("old.tex"), "old");
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_through_links_and_keeps_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::new();
    sandbox.write("real.tex", "old");
    symlink("real.tex", sandbox.path("link.tex")).unwrap();
    let set_mode =
        |mode| fs::set_permissions(sandbox.path("real.tex"), PermissionsExt::from_mode(mode));
    set_mode(0o444).unwrap();
    assert!(sandbox.run("show tiny.ron --latex link.tex").refusal().contains("read-only"));
    set_mode(0o640).unwrap();
    let reader = fs::File::open(sandbox.path("real.tex")).unwrap();
    sandbox.run("show tiny.ron --latex link.tex").exits(0);
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
    assert!(sandbox.path("link.tex").is_symlink() && sandbox.read("real.tex").contains("AndL"));
    assert_eq!(fs::metadata(sandbox.path("real.tex")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_need_not_be_utf8() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    let sandbox = Sandbox::empty();
    let [logic, saved] = [&b"caf\xE9.ron"[..], b"caf\xE9.json"].map(OsStr::from_bytes);
    sandbox.run_arguments(&["verify".as_ref(), logic]).refusal();
    sandbox.write(logic, TINY);
    sandbox.run_arguments(&["verify".as_ref(), logic, "--certificate".as_ref(), saved]).exits(0);
    sandbox.run_arguments(&["check".as_ref(), logic, saved]).exits(0);
}

#[test]
#[cfg(unix)]
fn a_hyphen_is_standard_input_and_never_an_output_file() {
    let sandbox = Sandbox::empty();
    sandbox.write("logic.txt", sandbox.run("new g3ip").exits(0).out);
    sandbox.write("goal.txt", "p -> p");
    sandbox.run("identity g3ip --certificate proof.json").exits(0);
    for (line, input) in [
        ("identity -", "logic.txt"),
        ("prove - 'p -> p'", "logic.txt"),
        ("prove g3ip --file -", "goal.txt"),
        ("check g3ip -", "proof.json"),
    ] {
        let input = fs::File::open(sandbox.path(input)).unwrap();
        crate::sandbox::Run::of(sandbox.command(line).stdin(input)).exits(0);
    }
    for line in ["show k --latex -", "identity k --coq -", "new --output -"] {
        assert!(sandbox.run(line).refusal().contains("expected the name of a file"));
    }
    assert!(!sandbox.path("-").exists());
}
