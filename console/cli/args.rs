//! The command line's grammar. The doc comments here are the text of `--help`.

use crate::export::Target;
use crate::suite::Shard;
use brasa_desktop::flags::RunFlags;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use std::path::PathBuf;

/// A fantasy console with a typed language, a verified VM and bit-exact replays
#[derive(Parser)]
#[command(name = "brasa", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "With no arguments, opens the library of games.\n\n\
    Exit status: 0 fine; 1 a trap, or a replay that differs; 2 wrong usage;\n\
    3 a file that cannot be read, compiled, loaded or written; 70 a fault in the console.")]
pub(super) struct Cli {
    /// A game to play: a .pbx, a source folder, a source file or a bundled game's name
    #[arg(value_hint = ValueHint::AnyPath)]
    pub cart: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Args)]
pub(super) struct Cart {
    /// A .pbx, a source folder, a source file or a bundled game's name
    #[arg(value_name = "CART", value_hint = ValueHint::AnyPath)]
    pub path: PathBuf,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Play a game, in a window or headless
    Run {
        #[command(flatten)]
        cart: Cart,
        #[command(flatten)]
        flags: Box<RunFlags>,
    },
    /// Start a small working game, with a replay test
    New {
        /// The folder to make
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
        /// What to start from: coins, adventure, platformer, blank or a bundled game's name
        #[arg(long, value_name = "NAME", default_value = crate::project::template::USUAL)]
        template: String,
    },
    /// Make a game in one window: its code, sprites, maps, sounds and music
    Studio {
        /// A game's folder, or where to start one [default: ask]
        #[arg(value_hint = ValueHint::DirPath)]
        dir: Option<PathBuf>,
    },
    /// Build a .pbx file
    Build(BuildArgs),
    /// Compile, load and verify a game without running it
    Check {
        #[command(flatten)]
        cart: Cart,
        /// Check against another host, from the output of its `brasa caps`
        #[arg(long, value_name = "FILE")]
        host: Option<PathBuf>,
        /// Fail if there is a warning
        #[arg(long)]
        deny_warnings: bool,
    },
    /// Play a replay and check the game's output against it
    Replay(ReplayArgs),
    /// Check every replay in a folder against the game that holds it, and run its test blocks
    Test(TestArgs),
    /// Play at random, looking for traps
    Monkey(MonkeyArgs),
    /// Show where a game's cycles go
    Profile(ProfileArgs),
    /// Serve the Debug Adapter Protocol on standard input and output, for an editor
    Dap,
    /// Serve the Language Server Protocol on standard input and output, for an editor
    Lsp {
        /// Changes nothing; some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Format source files
    Fmt(FmtArgs),
    /// Make one web page or one program that plays a game
    Export(ExportArgs),
    /// Open .pbx files with this program on a double-click, for this user
    Install,
    /// Undo `install`
    Uninstall,
    /// Describe a cartridge
    Info(Cart),
    /// List a cartridge's code as assembly
    Disasm(Cart),
    /// List the syscalls on offer, as JSON
    Caps,
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct BuildArgs {
    #[command(flatten)]
    pub cart: Cart,
    /// The file to write [default: the game's name with .pbx, in this folder]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Drop logging
    #[arg(long)]
    pub release: bool,
    /// Write the file even if it would be refused on loading
    #[arg(long)]
    pub no_verify: bool,
}

#[derive(Args)]
pub(super) struct FmtArgs {
    /// Files, folders to look through for .brasa files, or - for standard input
    #[arg(default_value = ".", value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Write nothing, and exit with 1 if a file would change
    #[arg(long)]
    pub check: bool,
    /// Format standard input to standard output
    #[arg(long, conflicts_with = "paths")]
    pub stdin: bool,
}

#[derive(Args)]
pub(super) struct ExportArgs {
    #[command(flatten)]
    pub cart: Cart,
    /// Where it is to be played [default: on this system, in a copy of this program]
    #[arg(long, value_parser = target_parser())]
    pub target: Option<Target>,
    /// The file to write; with --target, a name that ends in .zip gives an archive
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Drop logging
    #[arg(long)]
    pub release: bool,
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    let named = |name: String| Target::ALL.into_iter().find(|target| target.name() == name);
    PossibleValuesParser::new(Target::ALL.map(Target::name)).try_map(move |it| named(it).ok_or(""))
}

#[derive(Args)]
pub(super) struct ReplayArgs {
    #[command(flatten)]
    pub cart: Cart,
    /// The replay
    pub replay: PathBuf,
    /// Accept the new output: rewrite the replay's checks
    #[arg(long, conflicts_with_all = ["against", "window"])]
    pub update: bool,
    /// On a difference, show it beside this older build's picture
    #[arg(long, value_name = "OLD_CART", conflicts_with = "window")]
    pub against: Option<PathBuf>,
    /// Watch it in a window instead of checking it
    #[arg(long)]
    pub window: bool,
}

#[derive(Args)]
pub(super) struct TestArgs {
    /// Where to look for .replay files and test blocks, or one .replay or .brasa file
    #[arg(default_value = ".", value_hint = ValueHint::AnyPath)]
    pub dir: PathBuf,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Run only part I of N, counting from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Accept the new output: rewrite every replay's checks
    #[arg(long)]
    pub update: bool,
}

#[derive(Args)]
pub(super) struct MonkeyArgs {
    #[command(flatten)]
    pub cart: Cart,
    /// How long to play, at 60 ticks a second
    #[arg(long, value_name = "N", default_value_t = 36_000)]
    pub ticks: u64,
    /// Seeds the play and the game
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Where to write the replay of a trap [default: monkey-SEED.replay]
    #[arg(short, long, value_name = "REPLAY")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct ProfileArgs {
    #[command(flatten)]
    pub cart: Cart,
    /// The replay to play
    #[arg(long, value_name = "REPLAY")]
    pub input: Option<PathBuf>,
    /// Play up to this frame at full speed, and profile from there
    #[arg(long, value_name = "FRAME", default_value_t = 0, hide_default_value = true)]
    pub from: u64,
    /// Stop after profiling this many ticks [default: the replay's end, or else 600]
    #[arg(long, value_name = "N")]
    pub ticks: Option<u64>,
    /// Time the picture and the sound of every frame, which is slower
    #[arg(long)]
    pub time_all: bool,
    /// Write a flame graph
    #[arg(long, short = 'o', value_name = "FILE")]
    pub svg: Option<PathBuf>,
}
