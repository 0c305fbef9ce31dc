#include "app/cli/live.hpp"
#include "app/cli/options.hpp"

namespace centipede::cli {
namespace {

/// Only one command is ever run, so all can share one set of arguments.
class LiveOptions {
public:
    explicit LiveOptions(std::vector<Command>& commands) : commands_(commands) {}

    void addSite(CLI::App& app) {
        CLI::App& site = group(app, "site", "Make, run and look after a live site");
        CLI::App& create = withPassphrase(
            add(site, "create", "Make a site's authority, first operator and reading key",
                createLiveSite));
        create
            .add_option("--address", typed_->address,
                        "Where cameras will reach this computer [port 7440]")
            ->type_name("HOST[:PORT]")
            ->required();
        create.add_option("--name", typed_->name, "[the folder's]")->type_name("NAME");
        create.add_option("--listen", typed_->listen, "If not on every interface, at that port")
            ->type_name("HOST[:PORT]");
        add(site, "serve", "Run the coordinator, with no display", serveSite);
        add(site, "status", "Show the cameras, alerts, locks and users", showStatus);
        CLI::App& set = add(site, "set", "Show or change the settings", changeSettings);
        for (const auto& [name, type, meaning] :
             {std::tuple{"code", "CODE",
                         "As for plan, or usual: 12,8. It is narrowed for a small site"},
              {"keep-days", "D", "Older footage is dropped. With 0, only for space"},
              {"replace-minutes", "M", "A holder that is away this long is replaced"},
              {"scrub-days", "D", "Each holder reads back all its shards in this time"},
              {"repair-mbit", "MBIT/S", "What one holder may read to rebuild shards"},
              {"carry-hours", "H", "How long relays keep what they cannot deliver"},
              {"webhook", "ADDRESS", "Alerts are posted here. Empty for none"}}) {
            set.add_option(std::string("--") + name, typed_->settings[name], meaning)
                ->type_name(type);
        }
        subject(withPassphrase(add(site, "join", "Take up a user's invitation, into a new folder",
                                   joinAsUser)),
                "TOKEN");
        addSafekeeping(site);
        addReplication(site);
    }

    void addCameras(CLI::App& app) {
        CLI::App& camera =
            group(app, "camera", "Add, protect, move, retire and revoke a live site's cameras");
        CLI::App& adding = withValidity(withPosition(
            subject(add(camera, "add", "Get the line to run on a new device", addCamera), "ID")));
        adding.add_option("--name", typed_->name, "For people")->type_name("NAME");
        adding
            .add_option("--streams", typed_->streams,
                        "With 0 it only stores. The second is ID-2, and so on [1]")
            ->type_name("N")
            ->check(between(0, 64));
        CLI::App& set =
            subject(add(camera, "set", "Change its priority or its code, on an emulated site too",
                        protectCamera),
                    "ID");
        set.add_option("--priority", typed_->priority, "routine, important or critical")
            ->type_name("NAME");
        set.add_option("--code", typed_->code, "One of its own, or site")->type_name("CODE");
        withPosition(subject(add(camera, "move", "Fix a camera's position", moveCamera), "ID"));
        subject(add(camera, "retire", "End its recording, and move the shards that it holds",
                    retireCamera),
                "ID");
        subject(add(camera, "revoke", "Shut out a stolen device at once", revokeCamera), "ID");
    }

    void addCarriers(CLI::App& app) {
        CLI::App& carrier =
            group(app, "carrier", "Have a vehicle carry footage out of a district that is cut off");
        withValidity(withPosition(subject(
                         add(carrier, "add",
                             "Get the line to run on the vehicle. Give the position of its base",
                             addCarrier),
                         "ID")))
            .add_option("--name", typed_->name, "For people")
            ->type_name("NAME");
    }

    void addArchives(CLI::App& app) {
        CLI::App& archive = group(app, "archive", "Keep sealed copies off a live site");
        withValidity(
            withPosition(subject(
                add(archive, "add", "Get the line to run on a new archive", addArchive), "ID")))
            .add_option("--name", typed_->name, "For people")
            ->type_name("NAME");
        CLI::App& set =
            add(archive, "set", "Show or change what goes to the archives", changeArchiving);
        for (const auto& [name, type, meaning] :
             {std::tuple{"copies", "N", "How many archives have each item"},
              {"budget-mbit", "MBIT/S", "For all that leaves the site"},
              {"key-frame-minutes", "M",
               "A key frame of each camera goes this often. With 0, none"},
              {"keep-days", "D", "Older items are dropped, unless they are locked"},
              {"locked", "yes|no", "Locked footage goes"},
              {"alerts", "yes|no", "Alerts go"},
              {"ordering", "NAME", "auto, or one of the eleven by name or number"}}) {
            set.add_option(std::string("--") + name, typed_->settings[name], meaning)
                ->type_name(type);
        }
        set.add_option("--all-of", typed_->allowed, "Cameras whose footage all goes, from now on")
            ->type_name("ID");
        set.add_option("--not-all-of", typed_->barred, "Cameras whose footage no longer does")
            ->type_name("ID");
        add(archive, "status", "Show the archives, and the queue of transfers", showArchives);
        withPassphrase(add(archive, "alerts",
                           "Read the alerts back from the archives, with no coordinator",
                           showArchivedAlerts));
    }

    void addUsers(CLI::App& app) {
        CLI::App& user = group(app, "user", "Let people into a site");
        withRole(withValidity(subject(
            add(user, "add", "Get the line for them to run. On an emulated site, make their keys",
                addUser),
            "USER")));
        withRole(
            subject(add(user, "set", "Change their role, or whether new footage is sealed to them",
                        changeUser),
                    "USER"));
        subject(add(user, "remove", "Shut them out", removeUser), "USER");
    }

    void addUpkeep(CLI::App& app) {
        CLI::App& lock = group(app, "lock", "Keep footage past its time");
        CLI::App& adding = add(lock, "add", "Exempt a time range from retention", addLock);
        adding.add_option("--camera", typed_->cameras, "One or more")->type_name("ID")->required();
        adding.add_option("--from", typed_->from, "As in 2026-03-01T09:30:00Z")
            ->type_name("T")
            ->required();
        adding.add_option("--to", typed_->to, "Likewise")->type_name("T")->required();
        adding.add_option("--reason", typed_->reason)->type_name("TEXT");
        add(lock, "release", "Let it expire again", releaseLock)
            .add_option("NUMBER", typed_->id)
            ->type_name("")
            ->required()
            ->check(between(1, 1e18));
        add(app, "acknowledge", "Mark a live site's alert as seen", acknowledgeAlert)
            .add_option("NUMBER", typed_->id, "[all]")
            ->type_name("")
            ->check(between(1, 1e18));
        add(app, "repair", "Check every shard, and rebuild what is missing now", repair);
    }

private:
    void addReplication(CLI::App& site) {
        CLI::App& replicate =
            add(site, "replicate", "Move the catalog to etcd on some nodes, or change which",
                replicateSite);
        replicate.add_option("--on", typed_->allowed, "Nodes that may run a replica")
            ->type_name("ID");
        replicate.add_option("--not-on", typed_->barred, "Nodes that no longer may")
            ->type_name("ID");
        replicate
            .add_option("--replicas", typed_->replicas,
                        "3, 5 or 7, or 0 to move it back [as now, or else 3]")
            ->type_name("N")
            ->check(between(0, 7));
        add(site, "hand-over", "Have another coordinator lead", handOver);
        subject(
            add(site, "forget", "Stop looking for a coordinator that is gone", forgetCoordinator),
            "ADDRESS");
        subject(add(site, "find",
                    "List the coordinators, replicas, holders, cameras, archives or carriers",
                    findService),
                "ROLE");
        withPassphrase(add(site, "trial", "Run a small replicated site on this computer", runTrial))
            .add_option("--port", typed_->firstPort, "The first of the 15 that it uses [7450]")
            ->type_name("PORT")
            ->check(between(1024, 65'520));
    }

    void addSafekeeping(CLI::App& site) {
        CLI::App& kit = withOutput(
            withPassphrase(add(site, "kit", "Split the keys among custodians", makeKit)), "FOLDER");
        kit.add_option("--custodians", typed_->custodians, "[3]")
            ->type_name("N")
            ->check(between(2, 255));
        kit.add_option("--needed", typed_->needed, "To restore the keys [2]")
            ->type_name("T")
            ->check(between(2, 255));
        withOutput(
            add(site, "backup", "Write the keys and the catalog to a sealed file", backUpSite),
            "FILE");
        CLI::App& restore = withPassphrase(
            add(site, "restore", "Make the site again, in a new folder", restoreSite));
        restore.add_option("--backup", typed_->backup)->type_name("FILE");
        restore
            .add_option("--share", typed_->shares,
                        "Of a recovery kit. The passphrase is then a new one")
            ->type_name("FILE");
        restore
            .add_option("--address", typed_->address,
                        "Makes it a further coordinator of a replicated site")
            ->type_name("HOST[:PORT]");
        restore.add_option("--listen", typed_->listen, "As for create")->type_name("HOST[:PORT]");
        add(site, "rebuild", "Rebuild the catalog from the nodes, while the coordinator is stopped",
            rebuildCatalog);
    }

    static CLI::App& group(CLI::App& app, const char* name, const char* description) {
        return *app.add_subcommand(name, description)->require_subcommand(1);
    }

    CLI::App& add(CLI::App& parent, const char* name, const char* description, LiveCommand* run) {
        CLI::App* command = parent.add_subcommand(name, description);
        command->add_option("--site", typed_->site, "The site's folder")
            ->type_name("DIR")
            ->required();
        commands_.emplace_back(
            command, [run, typed = typed_](Terminal& terminal) { return run(*typed, terminal); });
        return *command;
    }

    CLI::App& subject(CLI::App& command, const char* name) {
        command.add_option(name, typed_->subject)->type_name("")->required();
        return command;
    }

    CLI::App& withPassphrase(CLI::App& command) {
        command
            .add_option("--passphrase-file", typed_->passphraseFile, "Its first line [asked for]")
            ->type_name("FILE");
        return command;
    }

    CLI::App& withOutput(CLI::App& command, const char* type) {
        command.add_option("-o,--output", typed_->output)->type_name(type)->required();
        return command;
    }

    CLI::App& withPosition(CLI::App& command) {
        command.add_option("--at", typed_->at, "Its position")->type_name("LAT,LON")->required();
        return command;
    }

    CLI::App& withValidity(CLI::App& command) {
        command
            .add_option("--valid-hours", typed_->validHours, "How long the invitation lasts [24]")
            ->type_name("H")
            ->check(between(0.0001, 720));
        return command;
    }

    void withRole(CLI::App& command) {
        command.add_option("--role", typed_->role, "viewer, operator or administrator [viewer]")
            ->type_name("ROLE");
        command.add_flag("--reader", typed_->reader,
                         "Footage from now on is sealed to their key too");
        command.add_flag_callback(
            "--no-reader", [typed = typed_] { typed->reader = false; }, "It is not");
    }

    std::vector<Command>& commands_;
    std::shared_ptr<LiveArguments> typed_ = std::make_shared<LiveArguments>();
};

} // namespace

void addLiveCommands(CLI::App& app, std::vector<Command>& commands) {
    LiveOptions options(commands);
    options.addSite(app);
    options.addCameras(app);
    options.addCarriers(app);
    options.addArchives(app);
    options.addUsers(app);
    options.addUpkeep(app);
}

} // namespace centipede::cli
