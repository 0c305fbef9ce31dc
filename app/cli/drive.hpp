// The commands for case files and messages, with their arguments as typed.
#pragma once

#include "app/cli/terminal.hpp"
#include "core/drive/client.hpp"
#include "core/emulation/emulated_site.hpp"

namespace centipede::cli {

/// Each command takes those that it needs.
struct DriveArguments {
    std::string site;
    std::string user;
    std::string passphraseFile;
    std::string path;
    /// On this computer.
    std::string file;
    std::string output;
    std::uint32_t version = 0;
    bool recursive = false;
    bool once = false;
    bool deduplicate = true;
    std::string importance = "routine";
    std::vector<std::string> access;
    std::string scheme;
    /// A user's name, a message's id or a node's.
    std::string subject;
    std::string text;
};

/// Someone at a site's drive. A stopped emulated site runs for as long as this lasts.
struct Visit {
    std::optional<SiteReading> site;
    std::unique_ptr<drive::Client> client;

    /// Only `opening` a file or a message takes a live site's passphrase.
    static Result<Visit> begin(const DriveArguments& arguments, bool opening, Terminal& terminal);
};

/// For a setting. Files are on the nodes too, so they can do without an emulated site's catalog.
Status checkHasCatalog(const DriveArguments& arguments);

using DriveCommand = Result<Exit>(const DriveArguments& arguments, Terminal& terminal);

DriveCommand makeFolder, listFolder, putFiles, getFiles, removePath, setAccess, showAccess;
DriveCommand watchFolders, unwatchFolder, showDrive, setScheme;
DriveCommand sendMessage, listMessages, readMessage, deleteMessage, setStation;

/// `user add`, on an emulated site.
Result<Exit> addEmulatedUser(const std::string& site, const std::string& name, Terminal& terminal);

} // namespace centipede::cli
