//! The commands.

use clap::{Parser, Subcommand};

use crate::cli::{by_hand, compare, examples, find, generate};

/// Find what hides inside a sum with as few measurements as possible.
#[derive(Parser)]
#[command(name = "springscale", version, after_help = examples::MAIN)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the non-zero items from the weights of subsets
    #[command(after_help = examples::COINS)]
    Coins(find::Args),
    /// Find a weighted graph from the total weight inside vertex sets
    #[command(after_help = examples::GRAPH)]
    Graph(find::Args),
    /// Write the next round of a search by hand as a CSV worksheet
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
