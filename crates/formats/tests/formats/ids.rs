use formats::{Id, Ids};
use rstest::rstest;

#[rstest]
#[case(r#"{"n":1000000000}"#, Id::Number(1))]
#[case(r#"{"n":5,"first":1}"#, Id::Number(2))]
#[case(r#"{"n":3,"labels":["a",7],"names":[[1,"Ada"]]}"#, Id::Number(7))]
#[case(r#"{"n":2,"labels":["a","7"]}"#, Id::Name("7".into()))]
#[case(r#"{"n":2,"labels":[]}"#, Id::Name("unnamed-2".into()))]
fn ids_are_stored_whole(#[case] json: &str, #[case] second: Id) {
    let ids: Ids = serde_json::from_str(json).unwrap();
    assert_eq!((ids.id(1), serde_json::to_string(&ids).unwrap().as_str()), (second, json));
}

#[rstest]
#[case(r#"{"n":1,"labels":["a","b"]}"#)]
#[case(r#"{"n":2,"labels":["7",7]}"#)]
#[case(r#"{"n":2,"first":9223372036854775807}"#)]
#[case(r#"{"n":1000000000001}"#)]
fn stored_ids_are_checked(#[case] json: &str) {
    assert!(serde_json::from_str::<Ids>(json).is_err());
}
