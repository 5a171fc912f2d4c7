//! Measuring by hand: worksheets, pick lists and plate maps out; filled worksheets and plate readers' files in.
//!
//! A [`Worksheet`] has a row for each [`Pool`], and [`parse`] reads it back however a spreadsheet saved it. On plates,
//! a [`Layout`] gives each pool of a round its well, and [`Sources`] says where each item stands. Together they make
//! the [pick list](Transfers::write_pick_list) and the [plate map](Transfers::to_html), and the layout ties a reader's
//! [`Grid`] to the pools.
//!
//! # Examples
//! ```
//! use formats::sheets::{self, Medium, Options, Pool, Reading, Returned, Worksheet};
//!
//! let ids = formats::Ids::from_names(["Ada", "Bo"])?;
//! let mut csv = Vec::new();
//! Worksheet::new(&ids).write(&mut csv, Medium::Csv, [Ok(Pool::new(1, 7, "bcdfgh-jkmnpq", vec![0, 1]))])?;
//! assert_eq!(csv, b"round,query,code,size,items,reading\n1,7,bcdfgh-jkmnpq,2,Ada Bo,\n");
//!
//! let filled = "query;code;Reading (mg)\n7;bcdfgh-jkmnpq;<0,5\n";
//! let Returned::Worksheet(entries) = sheets::parse(filled.as_bytes(), &Options::default())?.value else { panic!() };
//! assert_eq!((entries[0].query, entries[0].reading), (7, Some(Reading::Below(Some(0.5)))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod columns;
mod commas;
mod conversions;
mod entry;
mod filled;
mod grid;
mod items;
mod layout;
mod medium;
mod plate;
mod plate_map;
mod reading;
mod returned;
mod sources;
mod transfers;
mod well_list;
mod worksheet;

pub use entry::{Entry, Place};
pub use grid::Grid;
pub use layout::Layout;
pub use medium::Medium;
pub use plate::{Order, Plate, Well};
pub use reading::{Range, Reading};
pub use returned::{Options, Returned, parse, read};
pub use sources::Sources;
pub use transfers::Transfers;
pub use worksheet::{Pool, Worksheet};
