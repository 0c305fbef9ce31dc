// The options of the commands that read footage, and what comes of it.

#include "app/cli/options.hpp"

namespace centipede::cli {
namespace {

CLI::App* addSiteCommand(CLI::App& app, const char* name, const char* purpose,
                         ReadingArguments& arguments) {
    CLI::App* command = app.add_subcommand(name, purpose);
    command->add_option("--site", arguments.site, "The site's folder")
        ->type_name("DIR")
        ->required();
    command
        ->add_option("--passphrase-file", arguments.passphraseFile,
                     "For a live site: its first line [asked for]")
        ->type_name("FILE");
    return command;
}

CLI::Option* addFootage(CLI::App& command, ReadingArguments& arguments) {
    CLI::Option* cameras =
        command.add_option("--camera", arguments.cameras)->type_name("ID")->required();
    command.add_option("--from", arguments.from, "As in 2026-03-01T09:30:00Z [the first footage]")
        ->type_name("T");
    command.add_option("--to", arguments.to, "Likewise [the last footage]")->type_name("T");
    command.add_option("--avoid", arguments.avoid, "For a drill: a node not to read from")
        ->type_name("ID");
    return cameras;
}

CLI::App* addRetrieve(CLI::App& app, ReadingArguments& arguments) {
    CLI::App* command =
        addSiteCommand(app, "retrieve", "Rebuild a camera's footage as MP4", arguments);
    addFootage(*command, arguments)->description("The camera")->expected(1);
    command->add_option("-o,--output", arguments.output, "The MP4 to write")
        ->type_name("OUT")
        ->required();
    return command;
}

CLI::App* addTimeline(CLI::App& app, ReadingArguments& arguments) {
    CLI::App* command = addSiteCommand(
        app, "timeline", "Show when a camera's footage is healthy, degraded or lost", arguments);
    addFootage(*command, arguments)->description("The camera")->expected(1);
    return command;
}

CLI::App* addExport(CLI::App& app, ReadingArguments& arguments) {
    CLI::App* command = addSiteCommand(
        app, "export", "Export footage as evidence that anyone can verify", arguments);
    addFootage(*command, arguments)->description("One camera or more");
    command->add_option("-o,--output", arguments.output, "A new or empty folder")
        ->type_name("FOLDER")
        ->required();
    command->add_option("--reason", arguments.reason, "For the custody report and the audit trail")
        ->type_name("TEXT");
    command
        ->add_option("--base-map", arguments.baseMap,
                     "For the report: a vector file, or a folder of tiles")
        ->type_name("PATH");
    return command;
}

CLI::App* addVerify(CLI::App& app, VerifyArguments& arguments) {
    CLI::App* command = app.add_subcommand("verify", "Check an export, with no site and no secret");
    command->add_option("FOLDER", arguments.folder, "The export")->type_name("")->required();
    command->add_option("--fingerprint", arguments.fingerprint, "The site that it must be from")
        ->type_name("DIGITS");
    return command;
}

CLI::App* addAudit(CLI::App& app, ReadingArguments& arguments) {
    CLI::App* command = addSiteCommand(
        app, "audit", "Show who did what, and check that the trail is unaltered", arguments);
    command->add_option("--from", arguments.from, "Show only entries from this time on")
        ->type_name("T");
    command->add_option("--to", arguments.to, "And before this one")->type_name("T");
    command->add_option("-o,--output", arguments.output, "Also write them as CSV")
        ->type_name("FILE");
    return command;
}

} // namespace

void addReadingCommands(CLI::App& app, std::vector<Command>& commands) {
    commands.insert(commands.end(),
                    {declare(app, addRetrieve, retrieve), declare(app, addTimeline, showTimeline),
                     declare(app, addExport, exportFootage), declare(app, addVerify, verify),
                     declare(app, addAudit, showAudit)});
}

} // namespace centipede::cli
