// `centipede`: reads the arguments and calls a command.

#include "app/cli/options.hpp"
#include "app/interrupt.hpp"
#include "app/self_description.hpp"
#include "core/base/files.hpp"
#include "core/base/log.hpp"
#include "core/base/text.hpp"

#include <unistd.h>

namespace centipede::cli {
namespace {

/// The console is a program of its own, so that the command line never loads QML.
Exit startConsole(std::span<char*> arguments) {
    std::error_code ignored;
    std::string program = std::filesystem::read_symlink("/proc/self/exe", ignored)
                              .replace_filename("centipede-console");
    std::vector<char*> passed{program.data()};
    passed.insert(passed.end(), arguments.begin(), arguments.end());
    passed.push_back(nullptr);
    ::execv(program.c_str(), passed.data());
    return Terminal(false, {}).fail(systemFailure("start", program).error());
}

/// A word that is not understood is the likelier cause of whatever else is wrong.
std::string complaintAbout(const CLI::App& app, const CLI::ParseError& error) {
    std::string words;
    for (const std::string& word : app.remaining(true)) {
        words += (words.empty() ? "" : " ") + word;
    }
    return words.empty() ? error.what() : quote(words) + " was not expected";
}

Exit run(std::span<char*> arguments) {
    const auto is = [](std::string_view word) {
        return [word](const char* argument) { return argument == word; };
    };
    if (arguments.size() > 1 && is("console")(arguments[1])) {
        return startConsole(arguments.subspan(2));
    }
    Terminal terminal(std::ranges::any_of(arguments, is("--json")), stopOnInterrupt());

    CLI::App app("Cameras that keep each other's footage.", "centipede");
    app.set_version_flag("--version", "centipede " CENTIPEDE_VERSION);
    app.fallthrough()->require_subcommand(0, 1);
    app.add_flag("--json", "Print one JSON value, and nothing else, on standard output");
    app.add_flag_callback("--verbose", [] { setLogLevel(LogLevel::Debug); }, "Log every retry");
    app.footer("Add --json to any command for JSON.\n"
               "Exit status: 0 done, 1 failed, 2 wrong usage or input, 3 done but with gaps.");
    const std::vector<Command> commands = addCommands(app);
    app.add_subcommand("console", "Open the console; `centipede console --help` has its options");
    if (describeItself(app, arguments)) {
        return Exit::Done;
    }
    try {
        app.parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::Success& success) {
        app.exit(success);
        return Exit::Done;
    } catch (const CLI::ParseError& error) {
        return terminal.fail(
            {Fault::BadInput, complaintAbout(app, error) + ". See centipede --help"});
    }

    Result<Exit> outcome = fail(Fault::BadInput, "name a command. See centipede --help");
    for (const Command& command : commands) {
        if (command.parser->parsed()) {
            outcome = command.run(terminal);
        }
    }
    return outcome ? *outcome : terminal.fail(outcome.error());
}

} // namespace
} // namespace centipede::cli

int main(int count, char** arguments) {
    using namespace centipede;
    try {
        return std::to_underlying(cli::run({arguments, static_cast<std::size_t>(count)}));
    } catch (const std::exception& error) {
        std::cerr << "centipede: " << error.what() << '\n';
        return std::to_underlying(cli::Exit::Failed);
    }
}
