//! The commands.

use clap::{Parser, Subcommand};

use crate::Model;
use crate::cli::{by_hand, compare, examples, find, fit, generate, predict};

/// Find what hides inside a black box that scores sets, with as few measurements as possible.
#[derive(Parser)]
#[command(name = "springscale", version, after_help = examples::MAIN)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the non-zero items from the weights of subsets
    #[command(after_help = examples::COINS, mut_args(only_for(Model::Coins)))]
    Coins(find::Args),
    /// Find a weighted graph from the total weight inside vertex sets
    #[command(after_help = examples::GRAPH, mut_args(only_for(Model::Graph)))]
    Graph(find::Args),
    /// Find terms of any order: a weighted hypergraph, a tree ensemble, a higher-order energy
    #[command(after_help = examples::TERMS, mut_args(only_for(Model::Terms)))]
    Terms(find::Args),
    /// Fit any black box within a budget, and say how good the fit is
    #[command(after_help = examples::FIT, mut_args(only_for(Model::Fit)))]
    #[command(mut_args(|flag| if ["method", "basis", "bounds"].contains(&flag.get_id().as_str()) { flag.hide(true) } else { flag }))]
    #[command(mut_arg("max_queries", |flag| flag.help("The budget; a larger one on the same journal reuses every answer")))]
    #[command(mut_arg("output", |flag| flag.help("Write the result, with its model, to a .json file")))]
    Fit(fit::Args),
    /// Answer sets on stdin from a saved result, as a black box would
    #[command(after_help = examples::PREDICT)]
    Predict(predict::Args),
    /// Write the next round of a search by hand as a worksheet
    #[command(after_help = examples::BY_HAND)]
    Ask(by_hand::ask::Args),
    /// Take back a worksheet with its readings
    #[command(after_help = examples::BY_HAND)]
    Tell(by_hand::tell::Args),
    /// Show a journal's progress, or its result
    #[command(after_help = examples::STATUS)]
    Status(by_hand::status::Args),
    /// Write every answer in a journal, with its set
    #[command(after_help = examples::EXPORT)]
    Export(by_hand::export::Args),
    /// Write a seeded instance for --hidden
    #[command(after_help = examples::GENERATE)]
    Generate(generate::Args),
    /// Run the methods on one instance, and print queries, rounds and time
    #[command(after_help = examples::COMPARE)]
    Compare(compare::Args),
    /// Print a shell's completion script
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

/// Keeps the flags that `model` would refuse out of its help.
fn only_for(model: Model) -> impl FnMut(clap::Arg) -> clap::Arg {
    move |flag| if model.uses(flag.get_id().as_str()) || flag.get_id() == "shapley" { flag } else { flag.hide(true) }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_command_has_examples_that_parse() {
        let cli = Cli::command();
        for command in cli.get_subcommands().chain([&cli]) {
            let help = command.get_after_help().unwrap().to_string();
            let examples: Vec<_> = help.lines().filter(|line| line.starts_with("  springscale ")).collect();
            assert!(!examples.is_empty(), "{}", command.get_name());
            for example in examples {
                let words = example.split_whitespace().take_while(|&word| word != ">");
                Cli::try_parse_from(words).map(drop).unwrap_or_else(|error| panic!("{example}: {error}"));
            }
        }
    }
}
