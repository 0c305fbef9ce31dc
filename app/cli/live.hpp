// The commands for live sites, with their arguments as typed.
#pragma once

#include "app/cli/terminal.hpp"
#include "core/live/client.hpp"
#include "core/live/live_folder.hpp"

namespace centipede::cli {

/// Each command takes those that it needs.
struct LiveArguments {
    std::string site;
    std::string passphraseFile;
    /// A camera's id, a user's name or a token.
    std::string subject;
    std::uint64_t id = 0;
    std::string name;
    std::string address;
    std::string listen;
    std::string output;
    std::string backup;
    std::vector<std::string> shares;
    std::size_t needed = 2;
    std::size_t custodians = 3;
    std::map<std::string, std::optional<std::string>> settings;

    std::string at;
    std::uint32_t streams = 1;
    double validHours = 24;
    std::optional<std::string> priority;
    std::optional<std::string> code;
    std::optional<std::string> role;
    std::optional<bool> reader;
    std::vector<std::string> cameras;
    std::string from;
    std::string to;
    std::string reason;

    std::optional<std::uint32_t> replicas;
    std::vector<std::string> allowed;
    std::vector<std::string> barred;
    std::uint16_t firstPort = 7450;
};

/// The file's first line, or else what is typed. A new one is asked for twice at a terminal.
Result<std::string> readPassphrase(const std::string& file, bool isNew, const Terminal& terminal);
Result<proto::Answer> askSite(const LiveArguments& arguments, const proto::Command& command,
                              const Terminal& terminal);

/// For a stopped emulated site: runs it until the command is carried out and all is whole again.
Result<proto::Answer> askStoppedSite(const LiveArguments& arguments, const proto::Command& command,
                                     Terminal& terminal);

/// Has the coordinator carry it out, and prints its words.
Result<Exit> tellSite(const LiveArguments& arguments, const proto::Command& command,
                      Terminal& terminal);

/// The coordinators and the replicas, for `site status`.
Json describeReplication(const proto::Overview& overview);
std::string listReplication(const proto::Overview& overview);

using LiveCommand = Result<Exit>(const LiveArguments& arguments, Terminal& terminal);

LiveCommand createLiveSite, serveSite, joinAsUser, rebuildCatalog, backUpSite, restoreSite, makeKit;
LiveCommand showStatus, changeSettings, repair;
LiveCommand addCamera, protectCamera, moveCamera, retireCamera, revokeCamera;
LiveCommand replicateSite, handOver, forgetCoordinator, findService, runTrial;
LiveCommand addCarrier, addArchive, changeArchiving, showArchives, showArchivedAlerts;
LiveCommand addUser, changeUser, removeUser;
LiveCommand addLock, releaseLock, acknowledgeAlert;

} // namespace centipede::cli
