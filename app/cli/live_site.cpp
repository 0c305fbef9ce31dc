// Making, running and restoring a live site's folder.

#include "app/cli/live.hpp"

#include "app/secret_input.hpp"
#include "core/base/log.hpp"
#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "core/live/backup.hpp"
#include "core/live/coordinator_host.hpp"
#include "core/live/recovery_kit.hpp"
#include "core/live/repair.hpp"

#include <nlohmann/json.hpp>

#include <unistd.h>

namespace centipede::cli {
namespace {

Result<Exit> describeFolder(const LiveFolder& folder, std::string_view verb, std::string_view next,
                            Terminal& terminal) {
    CENTIPEDE_TRY(const LiveSite site, folder.load());
    terminal.result(
        {{"site", folder.root().native()},
         {"name", site.name},
         {"address", formatEndpoint(site.address)}},
        fmt::format("{} {}, in {}\n{}\n", verb, quote(site.name), folder.root().native(), next));
    return Exit::Done;
}

} // namespace

Result<std::string> readPassphrase(const std::string& file, bool isNew, const Terminal& terminal) {
    if (!file.empty()) {
        CENTIPEDE_TRY(const std::string text, readFile(file, 4 * kibibyte));
        return text.substr(0, text.find_first_of("\r\n"));
    }
    CENTIPEDE_TRY(std::string typed,
                  readSecret(isNew ? "New passphrase" : "Passphrase", terminal.stop()));
    if (isNew && ::isatty(STDIN_FILENO) == 1 &&
        readSecret("The same again", terminal.stop()) != typed) {
        return fail(Fault::BadInput, "the two passphrases differ");
    }
    return typed;
}

Result<Exit> createLiveSite(const LiveArguments& arguments, Terminal& terminal) {
    const LiveFolder folder(arguments.site);
    CENTIPEDE_TRY(
        const LiveSite site,
        describeSite(arguments.name.empty() ? folder.root().filename().native() : arguments.name,
                     arguments.address, arguments.listen));
    CENTIPEDE_TRY(const std::string passphrase,
                  readPassphrase(arguments.passphraseFile, true, terminal));
    CENTIPEDE_CHECK(folder.create(site, passphrase));
    return describeFolder(folder, "Created",
                          "No footage can be read without this folder and the passphrase, so make "
                          "a recovery kit: centipede site kit\n"
                          "Then open the folder in the console, or run: centipede site serve",
                          terminal);
}

Result<Exit> serveSite(const LiveArguments& arguments, Terminal& terminal) {
    const LiveFolder folder(arguments.site);
    setLogLevel(isLogged(LogLevel::Debug) ? LogLevel::Debug : LogLevel::Info);
    CENTIPEDE_TRY(const auto host, CoordinatorHost::start(folder));
    CENTIPEDE_CHECK(describeFolder(folder, "Coordinating",
                                   "Ctrl-C stops it. The cameras go on recording.", terminal));
    waitForStop(terminal.stop());
    return Exit::Done;
}

Result<Exit> joinAsUser(const LiveArguments& arguments, Terminal& terminal) {
    const LiveFolder folder(arguments.site);
    CENTIPEDE_TRY(const Token token, parseToken(arguments.subject));
    CENTIPEDE_TRY(const std::string passphrase,
                  readPassphrase(arguments.passphraseFile, true, terminal));
    CENTIPEDE_CHECK(folder.join(token, passphrase, terminal.stop()));
    return describeFolder(folder, "Joined",
                          "Open that folder in the console, or give it to --site.", terminal);
}

Result<Exit> rebuildCatalog(const LiveArguments& arguments, Terminal& terminal) {
    const LiveFolder folder(arguments.site);
    CENTIPEDE_TRY(const auto host, CoordinatorHost::start(folder, true));
    CENTIPEDE_TRY(const auto client, folder.connect(terminal.stop()));
    CENTIPEDE_TRY(const proto::Overview overview, awaitCatalog(*client, terminal.progress()));
    const auto heard = static_cast<std::size_t>(std::ranges::count(
        overview.nodes(), proto::Overview::Node::ONLINE, &proto::Overview::Node::state));
    terminal.result(
        {{"cameras", overview.nodes_size()},
         {"heard", heard},
         {"users", overview.charter().users_size()},
         {"locks", overview.charter().locks_size()}},
        fmt::format("Rebuilt the catalog from {}. It knows {}.\nStart the coordinator again, and "
                    "set the webhook if there was one.\n",
                    countOf(heard, "node"),
                    countOf(static_cast<std::size_t>(overview.nodes_size()), "camera")));
    return Exit::Done;
}

Result<Exit> backUpSite(const LiveArguments& arguments, Terminal& terminal) {
    CENTIPEDE_CHECK(writeBackup(LiveFolder(arguments.site), arguments.output));
    terminal.result({{"file", arguments.output}},
                    fmt::format("Wrote {}\nThe site's passphrase opens it. It holds the keys and "
                                "the catalog, and no footage.\n",
                                printable(arguments.output, 1000)));
    return Exit::Done;
}

Result<Exit> restoreSite(const LiveArguments& arguments, Terminal& terminal) {
    if (arguments.backup.empty() == arguments.shares.empty()) {
        return fail(Fault::BadInput,
                    "give either --backup, or --share for each share of a recovery kit");
    }
    if (arguments.address.empty() ? !arguments.listen.empty() : arguments.backup.empty()) {
        return fail(Fault::BadInput, "--address and --listen are for a further coordinator, which "
                                     "needs both --backup and --address");
    }
    const LiveFolder folder(arguments.site);
    CENTIPEDE_TRY(const std::string passphrase,
                  readPassphrase(arguments.passphraseFile, arguments.backup.empty(), terminal));
    if (!arguments.address.empty()) {
        CENTIPEDE_CHECK(restoreAsStandby(arguments.backup, folder, passphrase, arguments.address,
                                         arguments.listen));
        return describeFolder(folder, "Made a further coordinator's home for",
                              "Open it in the console, or run: centipede site serve", terminal);
    }
    CENTIPEDE_CHECK(
        arguments.backup.empty()
            ? restoreFromKit({arguments.shares.begin(), arguments.shares.end()}, folder, passphrase)
            : restoreBackup(arguments.backup, folder, passphrase));
    return describeFolder(
        folder, "Restored",
        "Start its coordinator at the same address. It will gather the rest from the nodes.",
        terminal);
}

Result<Exit> makeKit(const LiveArguments& arguments, Terminal& terminal) {
    const LiveFolder folder(arguments.site);
    CENTIPEDE_CHECK(folder.loadHome());
    CENTIPEDE_TRY(const std::string passphrase,
                  readPassphrase(arguments.passphraseFile, false, terminal));
    CENTIPEDE_TRY(const std::vector<Path> files,
                  writeRecoveryKit(folder, passphrase, arguments.needed, arguments.custodians,
                                   arguments.output));
    terminal.result({{"files", files}, {"needed", arguments.needed}},
                    fmt::format("Wrote {} to {}\nAny {} of them open all footage. Give each to a "
                                "different custodian, and then delete the folder.\n",
                                countOf(files.size(), "share"), printable(arguments.output, 1000),
                                arguments.needed));
    return Exit::Done;
}

} // namespace centipede::cli
