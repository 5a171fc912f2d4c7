//! What `--help` shows after the flags.

pub const MAIN: &str = "\
Examples:
  Try it on a graph that you know, and count the queries:
  springscale graph --hidden friends.tsv

  Point it at a program that reads a line of ids and prints a number:
  springscale coins --exec ./scale.sh -n 1000 --journal run.jsonl

  Get the best model of any black box that 500 queries buy:
  springscale fit --exec ./model -n 30 --max-queries 500

  Do the measuring yourself:
  springscale ask coins -n 96 --journal lab.jsonl --output round.csv

Exit status:
  0 verified or fitted, 2 bad usage or input, 3 unverified or out of budget, 4 the oracle failed";

pub const COINS: &str = "\
Examples:
  springscale coins --hidden coins.tsv -n 1000
  springscale coins --exec ./scale.sh -n 1000 --json
  springscale coins --exec ./assay --labels plate.txt --tolerance 0.01 --bounds
  springscale coins --exec ./assay -n 384 --reading mean --ceiling 3.5 --resolution 0.2
  springscale coins --exec ./assay -n 4096 --method pooled -m 64 --jobs 8 --journal run.jsonl";

pub const GRAPH: &str = "\
Examples:
  springscale graph --hidden friends.tsv --report friends.html
  springscale graph --hidden trades.csv --columns buyer,seller,amount --output found.graphml
  springscale graph --exec ./energy -n 500 --journal run.jsonl --timeout 60 --max-queries 20000
  springscale graph --hidden friends.tsv --method kim";

pub const TERMS: &str = "\
Examples:
  springscale terms --hidden reactions.tsv --report reactions.html
  springscale terms --exec ./forest -n 64 --journal run.jsonl --shapley --json
  springscale terms --exec ./energy -n 200 --basis spin --check-order 5 --output energy.hif";

pub const FIT: &str = "\
Examples:
  springscale fit --exec ./model --labels words.txt --max-queries 512 --shapley --report fit.html
  springscale fit --exec ./assay -n 30 --max-queries 4096 --target-r2 0.95 --journal run.jsonl --output fit.json
  springscale fit --data variants.csv --json";

pub const PREDICT: &str = "\
Examples:
  Each line of stdin is a set of ids from 0, and gets a line with its predicted reading:
  springscale predict result.json
  springscale predict found.tsv -n 1000";

pub const BY_HAND: &str = "\
Examples:
  Start a search, fill in the sheet's reading column, hand it back, and go on:
  springscale ask coins --labels plate.txt --journal lab.jsonl --output round.csv
  springscale tell round.csv --journal lab.jsonl
  springscale ask --journal lab.jsonl --output round.csv

  Mend a typo in the sheet, then:
  springscale tell round.csv --journal lab.jsonl --correct";

pub const STATUS: &str = "\
Examples:
  springscale status --journal lab.jsonl
  springscale status --journal lab.jsonl --output found.csv --report found.html

The exit status is 0 once the result is verified, and 3 until then.";

pub const EXPORT: &str = "\
Examples:
  springscale export --journal run.jsonl --output answers.csv
  springscale export --journal run.jsonl --json";

pub const GENERATE: &str = "\
Examples:
  springscale generate coins -n 65536 -m 256 --weights int10 > coins.tsv
  springscale generate graph -n 1024 -m 1024 --shape power-law --seed 3 --output hubs.mtx
  springscale generate terms -n 256 -m 256 --order 3 > terms.tsv";

pub const COMPARE: &str = "\
Examples:
  springscale compare graph --hidden friends.tsv
  springscale compare coins --hidden coins.tsv -n 1000 --methods auto,pooled --json";

pub const COMPLETIONS: &str = "\
Examples:
  springscale completions bash > ~/.local/share/bash-completion/completions/springscale
  springscale completions fish > ~/.config/fish/completions/springscale.fish";
