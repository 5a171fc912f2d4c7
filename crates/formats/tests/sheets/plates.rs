//! Pick lists, plate maps and plate readers' files.

use formats::Ids;
use formats::sheets::{self, Grid, Layout, Medium, Options, Order, Plate, Pool, Returned, Sources, Transfers};
use rstest::rstest;

use crate::{assert_says, pool, shown};

fn pools(count: u64) -> Vec<Pool> {
    (1..=count).map(|query| pool(query, [])).collect()
}

fn grids(text: &str) -> Result<Vec<Grid>, String> {
    match sheets::parse(text.as_bytes(), &Options::default()).map_err(|error| error.to_string())?.value {
        Returned::Plates(grids) => Ok(grids),
        Returned::Worksheet(_) => Err("this is a worksheet".to_owned()),
    }
}

/// The readings of the first pools of a 96-well plate.
fn read(text: &str, count: u64, order: Order, ignore_other_wells: bool) -> Result<String, String> {
    let [grid] = &grids(text)?[..] else { return Err("there are several grids".to_owned()) };
    let entries = Layout::new(&pools(count), Plate::Wells96, order).entries(1, grid, ignore_other_wells);
    entries.map(|entries| shown(&entries.value)).map_err(|error| error.to_string())
}

/// A whole plate on which well B3 reads 203.5.
fn whole(header: &str, row: impl Fn(char, Vec<String>) -> String) -> String {
    let values = |at: usize| (1..=12).map(|column| format!("{}.5", 100 * at + column)).collect();
    let rows = ('A'..='H').zip(1..).map(|(letter, at)| row(letter, values(at)) + "\n");
    header.to_owned() + &rows.collect::<String>()
}

fn ruler(delimiter: &str) -> String {
    (1..=12).map(|column| column.to_string()).collect::<Vec<_>>().join(delimiter)
}

#[rstest]
#[case::plain(whole(&format!(",{}\n", ruler(",")), |letter, row| format!("{letter},{}", row.join(","))))]
#[case::long_preamble(whole(
    &format!("{}<>;{}\n", "Mode, gain, flashes\n".repeat(30), ruler(";")),
    |letter, row| format!("{letter};{}", row.join(";").replace('.', ","))
) + "\nEnd time;12:30\n")]
#[case::wavelength_at_the_end(whole(&format!("\t\t{}\n", ruler("\t")), |letter, row| format!("\t{letter}\t{}\t450", row.join("\t"))))]
#[case::no_letters(whole(&format!("##BLOCKS= 1\n\tTemperature\t{}\n", ruler("\t")), |_, row| format!("\t\t{}", row.join("\t"))) + "~End\n")]
#[case::no_corner(whole(&format!("{}\n", ruler(" ")), |letter, row| format!("\"{letter}\" {}", row.join(" "))))]
#[case::bare(whole("", |_, row| row.join(" ")))]
#[case::exponents(whole(&format!(",{}e+00\n", (1..=12).map(|at| format!("{at}.0")).collect::<Vec<_>>().join("e+00,")), |letter, row| format!("{letter},{}", row.join(","))))]
#[case::list_with_units(whole("Well,OD600\n,AU\n", |letter, row| {
    row.iter().zip(1..).map(|(value, column)| format!("{letter}{column},{value}\n")).collect()
}))]
#[case::list(whole("Well,Content,OD600\n", |letter, row| {
    row.iter().zip(1..).map(|(value, column)| format!("{letter}{column:02},Sample X{column},{value}\n")).collect()
}))]
fn a_readers_file_gives_each_pool_its_well(#[case] text: String) {
    assert_eq!(
        read(&text, 14, Order::Rows, false).unwrap().rsplit(' ').take(3).collect::<Vec<_>>(),
        ["202.5", "201.5", "112.5"]
    );
    assert_eq!(
        read(&text, 10, Order::Columns, false).unwrap().rsplit(' ').take(3).collect::<Vec<_>>(),
        ["202.5", "102.5", "801.5"]
    );
}

#[test]
fn a_plate_can_be_read_in_part() {
    assert_eq!(read("<>,2,3\nA,5,OVER\n", 4, Order::Rows, false).unwrap(), "_ 5 an overload _");
    assert_eq!(read(",1,2,3\nA,5,6,-\nB,,?????,\n", 2, Order::Rows, false).unwrap(), "5 6");
}

#[rstest]
#[case::filled_the_other_way(",1,2\nA,5,\nB,6,\n", "line 3: well B1 has a reading, but no pool")]
#[case::a_decimal_comma(",1,2\nA,1,250,3\n", "line 2: the grid's row has a number right of its last column")]
#[case::a_decimal_comma_before_gaps(",1,2,3,4\nA,1,250,3,,\nB,,,,\n", "line 2: the grid's row has more cells")]
#[case::two_wavelengths(",1,2\nA,5,6\n,7,8\nB,,\n", "line 3: the grid goes on")]
#[case::a_row_twice(",1,2\nA,5,6\nA,7,8\n", "line 3: well A1 is also on line 2")]
#[case::a_larger_plate(",1,2\nA,5,6\nI,7,8\n", "R2-P1 has 96 wells, and I1 is none of them")]
#[case::a_word(",1,2\nA,5,Error\n", "(well A2)")]
#[case::a_gap_among_spaces("1 2 3\nA 5 6\n", "a gap")]
#[case::two_plates(",1,2\nA,5,6\n\n,1,2\nA,7,8\n", "several grids")]
#[case::a_time_course("well,reading\nA1,5\nA2,6\nA1,7\n", "line 4: well A1 is also on line 2")]
#[case::two_columns("well,raw,blanked\nA1,5.5,4.5\n", "--reading-column")]
#[case::a_split_in_a_list("well,value,notes\nA1,1,250\n", "if the reading is 1,250")]
#[case::a_pick_list(
    "source_plate,source_well,destination_plate,destination_well,item,query\nS1,A1,R1-P1,A1,3,1\n",
    "not a worksheet"
)]
fn a_file_that_may_be_misread_is_refused(#[case] text: &str, #[case] cause: &str) {
    assert_says(&read(text, 2, Order::Rows, false).unwrap_err(), cause);
}

#[test]
fn controls_are_passed_over_on_request() {
    let text = ",1,2,3\nA,5,6,\nH,,,9\n";
    assert_says(&read(text, 2, Order::Rows, false).unwrap_err(), "--ignore-other-wells");
    assert_eq!(read(text, 2, Order::Rows, true).unwrap(), "5 6");
}

#[rstest]
#[case("Plate: R2-P2\n,1\nA,5\n\nr2-p1,1\nA,6\n")]
#[case("plate,well,reading\nR2-P2,A1,5\nR2-P1,A1,6\n")]
fn a_grid_knows_the_name_from_the_pick_list(#[case] text: &str) {
    assert_eq!(grids(text).unwrap().iter().map(Grid::plate_name).collect::<Vec<_>>(), [Some((2, 2)), Some((2, 1))]);
}

#[test]
fn a_round_goes_on_over_plates_and_is_stored_whole() {
    let layout = Layout::new(&pools(400), Plate::Wells384, Order::Columns);
    let place = |query| layout.place_of(query).map(|(plate, well)| format!("{plate} {well}"));
    assert_eq!([16, 17, 384, 385].map(|query| place(query).unwrap()), ["1 P1", "1 A2", "1 P24", "2 A1"]);
    let entries = layout.entries(2, &grids(",1\nB,5\n").unwrap()[0], false).unwrap().value;
    assert_eq!((entries.len(), entries[1].query, shown(&entries[..3]).as_str()), (16, 386, "_ 5 _"));

    let stored = r#"{"version":1,"round":2,"plate":"96","order":"rows","pools":[[1,"bcdfgh-jkmnab"]]}"#;
    assert_eq!(serde_json::from_str::<Layout>(stored).unwrap(), Layout::new(&pools(1), Plate::Wells96, Order::Rows));
    assert_eq!(serde_json::from_value::<Layout>(serde_json::to_value(&layout).unwrap()).unwrap(), layout);
    assert_says(
        &serde_json::from_str::<Layout>(&stored.replace(":1,", ":2,")).unwrap_err().to_string(),
        "later release",
    );
}

fn places(sources: &Sources) -> String {
    assert_eq!(&serde_json::from_value::<Sources>(serde_json::to_value(sources).unwrap()).unwrap(), sources);
    (0..2).map(|item| sources.place_of(item).unwrap()).map(|(plate, well)| format!("{plate} {well};")).collect()
}

#[rstest]
#[case("B07 a1", Some("S1 B7;S1 A1;"))]
#[case("left-A1 right-A1", Some("left A1;right A1;"))]
#[case("A1 A01", None)]
#[case("P1 P2", None)]
#[case("A1 TP53", None)]
fn labels_that_are_wells_are_their_own_sources(#[case] labels: &str, #[case] expected: Option<&str>) {
    let ids = Ids::from_names(labels.split(' ')).unwrap();
    assert_eq!(Sources::of_labels(&ids).as_ref().map(places).as_deref(), expected);
}

#[rstest]
#[case(",1,2\nA,water,Bo\n\n,1,2\nC,Ada,\n", Ok("S2 C1;S1 A2;"))]
#[case("Plate;Well;Owner;Sample\nx;H12;Bo;Ada\ny;P24;Cy;Bo\n", Ok("x H12;y P24;"))]
#[case(",1,2\nA,Ada,\n", Err("no well holds `Bo`"))]
#[case(",1,2\nA,Ada,Bo\nB,Ada,\n", Err("line 3: `Ada` is in well A1 and in B1"))]
#[case("Ada\nBo\n", Err("need a grid"))]
fn a_file_says_where_the_items_stand(#[case] text: &str, #[case] expected: Result<&str, &str>) {
    let read = Sources::parse(text.as_bytes(), &Ids::from_names(["Ada", "Bo"]).unwrap(), &Default::default());
    match expected {
        Ok(expected) => assert_eq!(places(&read.unwrap().value), expected),
        Err(cause) => assert_says(&read.unwrap_err().to_string(), cause),
    }
}

#[test]
fn an_accent_is_the_same_however_it_is_stored() {
    let ids = Ids::from_names(["Zo\u{eb}", "Bo"]).unwrap();
    let read = Sources::parse(",1,2\nA,Bo,Zoe\u{308}\n".as_bytes(), &ids, &Default::default());
    assert_eq!(places(&read.unwrap().value), "S1 A2;S1 A1;");
}

#[test]
fn the_pick_list_and_the_map_show_every_transfer() {
    let ids = Ids::from_names(["007", "<b>", "=1"]).unwrap();
    let pools = [pool(4, []), pool(5, [0, 2]), pool(6, [1])];
    let (layout, sources) =
        (Layout::new(&pools, Plate::Wells96, Order::Rows), Sources::in_turn(Plate::Wells96, Order::Columns));
    let transfers = Transfers::new(&pools, &ids, &sources, &layout).unwrap().with_volume(2.5);
    let mut csv = Vec::new();
    transfers.write_pick_list(&mut csv, Medium::Csv).unwrap();
    assert_eq!(
        String::from_utf8(csv).unwrap(),
        "source_plate,source_well,destination_plate,destination_well,item,query,volume\n\
         S1,A1,R2-P1,A2,\"\"\"007\"\"\",5,2.5\nS1,C1,R2-P1,A2,'=1,5,2.5\nS1,B1,R2-P1,A3,<b>,6,2.5\n"
    );
    let page = transfers.to_html();
    for part in [">blank<", ">&lt;b&gt;<", "<b>R2-P1 A2</b> (q5): 2 from S1", "taken\" d=\"M150 150h0M150 350h0\""] {
        assert_says(&page, part);
    }
    assert!(Transfers::new(&[pool(7, [0])], &ids, &sources, &layout).is_err());
}
