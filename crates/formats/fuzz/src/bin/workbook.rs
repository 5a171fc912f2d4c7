//! Workbooks and gzip. Input that is not packed becomes the rows of a sheet, which passes the archive's checksums.

#![no_main]

use std::io::{Cursor, Write};

use formats::text::{TextOptions, decode};
use springscale_formats_fuzz::is_packed;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn workbook(rows: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let link = |kind, target| {
        format!(r#"<Relationships><Relationship Id="r" Type="{OFFICE}/{kind}" Target="{target}"/></Relationships>"#)
    };
    let book = format!(r#"<workbook xmlns:r="{OFFICE}"><sheets><sheet name="a" r:id="r"/></sheets></workbook>"#);
    let styles =
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="46"/></cellXfs></styleSheet>"#;
    let parts: [(&str, Vec<u8>); 6] = [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").into()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet.xml").into()),
        ("xl/workbook.xml", book.into()),
        ("xl/styles.xml", styles.into()),
        ("xl/sharedStrings.xml", "<sst><si><t>a \"b\"</t></si></sst>".into()),
        ("xl/worksheets/sheet.xml", [b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"].concat()),
    ];
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))?;
        archive.write_all(&content)?;
    }
    Ok(archive.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let bytes = if is_packed(input) { input.to_vec() } else { workbook(input).expect("memory takes any write") };
    if let Ok(text) = decode(&bytes, &TextOptions::default()) {
        assert!(text.value.len() <= formats::limits::UNPACKED_BYTES * 2);
    }
});
