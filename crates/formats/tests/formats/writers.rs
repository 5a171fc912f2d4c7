use std::{fs, io};

use formats::{Ids, Instance, Output};

fn sample() -> Instance {
    let ids = Ids::from_names(["=1+1", "<b>&\"x\"\\", "#3", "alone"]).unwrap();
    Instance::graph(ids, [(1, 0, 1.5), (2, 2, -1e-7), (1, 2, 3.0)]).unwrap().with_offset(0.25)
}

#[test]
fn each_format_keeps_labels_as_text() {
    let mut all = Vec::new();
    for &format in Output::ALL {
        all.extend(format!("== {format}\n").bytes());
        formats::write(&mut all, &sample(), format).unwrap();
    }
    insta::assert_snapshot!(String::from_utf8(all).unwrap());
}

#[test]
fn the_extension_chooses_the_format() {
    assert_eq!(Output::from_path("a.b/out.GraphML").unwrap(), Output::GraphMl);
    assert!(Output::from_path("out.xlsx").unwrap_err().to_string().starts_with("out.xlsx: the extension must be"));
}

#[test]
fn a_failed_write_leaves_the_old_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result.csv");
    formats::save(&path, &sample()).unwrap();
    let before = fs::read(&path).unwrap();
    let failing = |out: &mut dyn io::Write| out.write_all(&[b'x'; 100_000]).and(Err(io::ErrorKind::StorageFull.into()));
    assert!(formats::save_with(&path, failing).is_err());
    assert_eq!((fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()), (before, 1));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file.tsv"), folder.path().join("link.tsv"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    formats::save(&link, &sample()).unwrap();
    assert!(link.is_symlink() && fs::read_to_string(&file).unwrap().starts_with("# n=4"));
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn an_instance_refuses_what_no_file_could_hold() {
    assert!(Instance::graph(Ids::range(2), [(0, 2, 1.0)]).is_err());
    assert!(Instance::graph(Ids::range(2), [(0, 1, 1.0), (1, 0, 1.0)]).is_err());
    assert!(Instance::coins(Ids::range(2), [(0, f64::NAN)]).is_err());
    assert!(Ids::from_names(["a", "a"]).is_err());
    assert!(sample().with_ids(Ids::range(3)).is_err());
}
