// A program's man page and shell completion, both read from its own parser so that they keep up
// with it. It is all inline, since CLI11 is slow to compile once more.
#pragma once

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <span>

namespace centipede {

inline std::string toRoff(std::string_view text) {
    // A line that began with a dot would be a request.
    std::string escaped = "\\&";
    for (const char letter : text) {
        escaped += letter == '\\'   ? "\\e"
                   : letter == '-'  ? "\\-"
                   : letter == '\n' ? "\n.br\n\\&"
                                    : std::string(1, letter);
    }
    return escaped;
}

inline std::vector<const CLI::App*> commandsOf(const CLI::App& command) {
    return command.get_subcommands([](const CLI::App*) { return true; });
}

inline std::string optionsInRoff(const CLI::App& command) {
    std::string roff;
    for (const CLI::Option* option : command.get_options()) {
        if (option != command.get_help_ptr()) {
            const std::string value = option->get_expected_min() > 0 ? option->get_type_name() : "";
            const std::string& meaning = option->get_description();
            roff += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n",
                                toRoff(option->get_name(false, true)),
                                toRoff(value.substr(0, value.find(":{"))),
                                toRoff(meaning.empty() ? option->get_group() : meaning));
        }
    }
    return roff;
}

inline std::string manPageOf(const CLI::App& program) {
    const std::string name = toRoff(program.get_name());
    std::string roff = fmt::format(
        ".TH {0} 1 \"\" \"{1}\"\n.SH NAME\n{0} \\- {2}\n.SH SYNOPSIS\n\\fB{0}\\fR \\fICOMMAND\\fR "
        "[\\fIOPTIONS\\fR]\n.SH OPTIONS\n{3}.SH COMMANDS\n",
        name, program.version(), toRoff(program.get_description()), optionsInRoff(program));
    const auto add = [&](const CLI::App& command, const std::string& words) {
        roff += fmt::format(".SS {}\n{}\n{}", toRoff(words), toRoff(command.get_description()),
                            optionsInRoff(command));
    };
    for (const CLI::App* command : commandsOf(program)) {
        add(*command, command->get_name());
        for (const CLI::App* inner : commandsOf(*command)) {
            add(*inner, command->get_name() + ' ' + inner->get_name());
        }
    }
    return roff + fmt::format(".SH SEE ALSO\nThe manual is in /usr/share/doc/{}.\n.PP\n{}\n", name,
                              toRoff(program.get_footer()));
}

/// One a line, for the last of the words. With none, the shell offers files.
inline std::string completionsOf(const CLI::App& program, std::span<char*> words) {
    const std::string_view begun = words.back();
    const CLI::App* command = &program;
    for (const char* word : words.first(words.size() - 1)) {
        for (const CLI::App* inner : commandsOf(*command)) {
            command = inner->get_name() == word ? inner : command;
        }
    }
    std::string lines;
    const auto offer = [&](const std::string& word) {
        lines += word.starts_with(begun) && !('\n' + lines).contains('\n' + word + '\n')
                     ? word + '\n'
                     : "";
    };
    const CLI::Option* before =
        words.size() > 1 ? command->get_option_no_throw(words[words.size() - 2]) : nullptr;
    if (before != nullptr && before->get_expected_min() > 0) {
        return lines;
    }
    for (const CLI::App* inner : commandsOf(*command)) {
        offer(inner->get_name());
    }
    for (; begun.starts_with('-') && command != nullptr; command = command->get_parent()) {
        for (const CLI::Option* option : command->get_options()) {
            for (const std::string& name : option->get_lnames()) {
                offer("--" + name);
            }
        }
    }
    return lines;
}

/// Answers `--man` and `--complete WORD...`. False for any other arguments.
inline bool describeItself(const CLI::App& program, std::span<char*> arguments) {
    const std::string_view first = arguments.size() > 1 ? arguments[1] : "";
    if (first == "--man") {
        std::cout << manPageOf(program);
    } else if (first == "--complete" && arguments.size() > 2) {
        std::cout << completionsOf(program, arguments.subspan(2));
    } else {
        return false;
    }
    return true;
}

} // namespace centipede
