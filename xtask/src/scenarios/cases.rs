//! The scenarios: a name, the exit status that must come out, and the arguments.

/// One run of the binary, from the `fixtures` folder.
pub struct Case {
    pub name: &'static str,
    pub exit_status: i32,
    /// Separated by spaces.
    pub arguments: &'static str,
}

const fn case(name: &'static str, exit_status: i32, arguments: &'static str) -> Case {
    Case { name, exit_status, arguments }
}

pub const CASES: &[Case] = &[
    case("friends", 0, "graph --hidden friends.tsv"),
    case("friends_halving", 0, "graph --hidden friends.tsv --method halving"),
    case("friends_out_of_budget", 3, "graph --hidden friends.tsv --max-queries 120"),
    case("coins", 0, "coins --hidden coins.tsv -n 1000 --bounds"),
    case("coins_halving", 0, "coins --hidden coins.tsv -n 1000 --method halving"),
    case("coins_json", 0, "coins --hidden ties.tsv -n 64 --seed 7 --json"),
    case("coins_with_tolerance", 0, "coins --hidden coins.tsv -n 1000 --tolerance 0.001 --bounds"),
    case("coins_among_a_billion", 0, "coins --hidden coins.tsv -n 1000000000"),
    case("qubo", 0, "graph --hidden qubo.tsv -n 12"),
    case("no_coins", 0, "coins --hidden nothing.tsv -n 100"),
    case("no_edges", 0, "graph --hidden nothing.tsv -n 100"),
    case("coins_n0", 0, "coins --hidden nothing.tsv -n 0"),
    case("coins_n1", 0, "coins --hidden one-coin.tsv -n 1"),
    case("coins_n2", 0, "coins --hidden one-coin.tsv -n 2"),
    case("graph_n0", 0, "graph --hidden nothing.tsv -n 0"),
    case("graph_n1", 0, "graph --hidden nothing.tsv -n 1"),
    case("graph_n2", 0, "graph --hidden one-edge.tsv -n 2"),
    case("every_coin_bad", 0, "coins --hidden all-bad.tsv -n 8"),
    case("star", 0, "graph --hidden star.tsv -n 64"),
    case("clique", 0, "graph --hidden clique.tsv -n 40"),
    case("matching_with_total_zero", 0, "graph --hidden matching.tsv -n 64"),
    case("every_vertex_sums_to_zero", 0, "graph --hidden balanced-ring.tsv -n 32"),
    case("ties", 0, "coins --hidden ties.tsv -n 64"),
    case("wide_range", 0, "coins --hidden wide-range.tsv -n 500"),
    case("beyond_f64", 0, "coins --hidden unresolvable.tsv -n 64"),
    case("terms_that_cancel", 0, "terms --hidden terms/cancelling.tsv"),
    case("terms_halving", 0, "terms --hidden terms/cancelling.tsv --method halving"),
    case("terms_with_shapley", 0, "terms --hidden terms/dressing.hif --shapley"),
    case("terms_of_a_graph", 0, "terms --hidden friends.tsv"),
    case("qubo_in_spins", 0, "graph --hidden qubo.tsv -n 12 --basis spin"),
    case("fit_within_a_budget", 0, "fit --hidden terms/order-4.tsv --max-queries 48"),
    case("fit_of_a_table", 0, "fit --data terms/tastings.csv"),
    case("child_process", 0, "coins --exec ./scale.sh --labels plate.txt"),
    case("child_exits", 4, "coins --exec false -n 96"),
    case("id_out_of_range", 2, "coins --hidden coins.tsv -n 500"),
];
