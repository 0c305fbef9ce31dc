// Declares the options of `drive` and `message`.

#include "app/cli/drive.hpp"
#include "app/cli/options.hpp"

#include <CLI/CLI.hpp>

namespace centipede::cli {
namespace {

/// Only one command is ever run, so all can share one set of arguments.
class DriveOptions {
public:
    explicit DriveOptions(std::vector<Command>& commands) : commands_(commands) {}

    void addFiles(CLI::App& drive) {
        word(add(drive, "mkdir", "Make a folder of your own", makeFolder), "PATH", typed_->path);
        CLI::App& list = add(drive, "ls", "List a folder, or the versions of a file", listFolder);
        word(list, "PATH", typed_->path, "[the top]")->required(false);
        list.add_flag("-R,--recursive", typed_->recursive, "All that is in it, at any depth");
        CLI::App& put = withImportance(
            add(drive, "put", "Store a file or a folder's files, as new versions", putFiles));
        word(put, "FILE", typed_->file);
        word(put, "PATH", typed_->path, "With / at its end, the folder to put it in");
        put.add_flag_callback(
            "--no-dedup", [typed = typed_] { typed->deduplicate = false; },
            "Store it anew, so that no one can learn that the drive has it");
        CLI::App& get =
            opening(add(drive, "get", "Write out a file, or a folder's files", getFiles));
        word(withVersion(get, "[the latest]"), "PATH", typed_->path);
        get.add_option("-o,--output", typed_->output, "A file, or a folder")
            ->type_name("OUT")
            ->required();
        CLI::App& remove = add(drive, "rm", "Remove a file or a folder, for good", removePath);
        word(withVersion(remove, "[all]"), "PATH", typed_->path);
        remove.add_flag("-r,--recursive", typed_->recursive, "A folder with all that is in it");
    }

    void addSharing(CLI::App& drive) {
        CLI::App& set = add(drive, "setfacl", "Say who has a file, or all in a folder", setAccess);
        word(set, "PATH", typed_->path);
        set.add_option("WHO", typed_->access,
                       "owner, which clears the list, or everyone or a user, with :r, :rw or "
                       ":none [:r]")
            ->type_name("")
            ->required();
        word(add(drive, "getfacl", "Show who has it", showAccess), "PATH", typed_->path);
        CLI::App& watch = withImportance(
            add(drive, "watch", "Put each file that appears or changes in your watched folders",
                watchFolders));
        CLI::Option* folder =
            word(watch, "FOLDER", typed_->file, "One more to watch")->required(false);
        folder->needs(word(watch, "PATH", typed_->path, "Where its files go")->required(false));
        watch.add_flag("--once", typed_->once, "Look once, and end");
        word(add(drive, "unwatch", "Stop watching a folder", unwatchFolder), "FOLDER",
             typed_->file);
        add(drive, "status", "Show the room saved, and what the files survive", showDrive);
        add(drive, "set", "Choose the site's scheme of deduplication", setScheme)
            .add_option("--dedup", typed_->scheme,
                        "centralised, semi-distributed, distributed or off")
            ->type_name("SCHEME")
            ->required();
    }

    void addMessages(CLI::App& message) {
        CLI::App& send = add(message, "send", "Send text, a file or both", sendMessage);
        word(send, "USER", typed_->subject);
        word(send, "TEXT", typed_->text, "In quotes")->required(false);
        send.add_option("--file", typed_->file, "Of up to 30 MB")->type_name("FILE");
        opening(add(message, "list", "Collect, and list what has come and gone", listMessages))
            .alias("inbox");
        CLI::App& read =
            opening(add(message, "read", "Show one, and give its receipt", readMessage));
        word(read, "ID", typed_->subject);
        read.add_option("-o,--output", typed_->output, "For its file")->type_name("FILE");
        word(opening(add(message, "delete", "Delete your copy of one", deleteMessage)), "ID",
             typed_->subject);
        word(add(message, "station", "Name the node near you, which relays bring your messages to",
                 setStation),
             "NODE", typed_->subject, "[none]")
            ->required(false);
    }

private:
    CLI::App& add(CLI::App& parent, const char* name, const char* description, DriveCommand* run) {
        CLI::App* command = parent.add_subcommand(name, description);
        command->add_option("--site", typed_->site, "The site's folder")
            ->type_name("DIR")
            ->required();
        command->add_option("--as", typed_->user, "[whoever the folder is for]")->type_name("USER");
        commands_.emplace_back(
            command, [run, typed = typed_](Terminal& terminal) { return run(*typed, terminal); });
        return *command;
    }

    static CLI::Option* word(CLI::App& command, const char* name, std::string& into,
                             const char* meaning = "") {
        return command.add_option(name, into, meaning)->type_name("")->required();
    }

    CLI::App& opening(CLI::App& command) {
        command
            .add_option("--passphrase-file", typed_->passphraseFile,
                        "For a live site: its first line [asked for]")
            ->type_name("FILE");
        return command;
    }

    CLI::App& withVersion(CLI::App& command, const char* otherwise) {
        command.add_option("--version", typed_->version, otherwise)
            ->type_name("N")
            ->check(between(1, 4e9));
        return command;
    }

    CLI::App& withImportance(CLI::App& command) {
        command
            .add_option("--importance", typed_->importance,
                        "routine, important or critical [routine]")
            ->type_name("NAME");
        return command;
    }

    std::vector<Command>& commands_;
    std::shared_ptr<DriveArguments> typed_ = std::make_shared<DriveArguments>();
};

} // namespace

void addDriveCommands(CLI::App& app, std::vector<Command>& commands) {
    DriveOptions options(commands);
    CLI::App& drive = *app.add_subcommand("drive", "Keep and share case files on the cameras")
                           ->require_subcommand(1);
    options.addFiles(drive);
    options.addSharing(drive);
    options.addMessages(
        *app.add_subcommand("message", "Write to the site's other users")->require_subcommand(1));
}

} // namespace centipede::cli
