#include "app/cli/drive.hpp"

#include "app/cli/live.hpp"
#include "core/live/live_folder.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

Result<drive::Persona> personaIn(const LiveFolder& folder, const DriveArguments& arguments,
                                 bool opening, const Terminal& terminal) {
    // This renews their certificate, if that is due.
    CENTIPEDE_CHECK(folder.connect(terminal.stop()));
    CENTIPEDE_TRY(drive::Persona persona, drive::lockedPersona(folder));
    if (!arguments.user.empty() && arguments.user != persona.name()) {
        return fail(Fault::BadInput,
                    "this is the folder of {}. On a live site, {} uses the one that they made with "
                    "centipede site join",
                    quote(persona.name()), quote(arguments.user));
    }
    if (opening) {
        CENTIPEDE_TRY(const std::string passphrase,
                      readPassphrase(arguments.passphraseFile, false, terminal));
        CENTIPEDE_TRY(const ReaderAccess access, folder.readerAccess(passphrase));
        persona.key = access.key;
    }
    return persona;
}

} // namespace

Result<Visit> Visit::begin(const DriveArguments& arguments, bool opening, Terminal& terminal) {
    const SiteFolder folder(arguments.site);
    CENTIPEDE_CHECK(arguments.output.empty() ? Status() : folder.checkNotOwnFile(arguments.output));
    Visit visit;
    std::optional<drive::Persona> persona;
    if (const LiveFolder live(arguments.site); live.holdsSite()) {
        CENTIPEDE_TRY(persona, personaIn(live, arguments, opening, terminal));
    } else {
        // Before the nodes are started, which takes a while.
        CENTIPEDE_CHECK(folder.loadConfig());
        CENTIPEDE_TRY(const ReaderAccess access, folder.readerAccess({}));
        CENTIPEDE_TRY(persona, drive::emulatedUser(folder.root(), access, arguments.user));
        CENTIPEDE_TRY(SiteReading reading, openForReading(folder, terminal.progress()));
        if (!pathExists(folder.catalog())) {
            terminal.warn("there is no audit trail until centipede repair rebuilds the catalog");
        }
        persona->coordinator = reading.access.coordinator;
        visit.site = std::move(reading);
    }
    CENTIPEDE_TRY(visit.client, drive::Client::open(std::move(*persona)));
    visit.client->begin(terminal.stop());
    return visit;
}

Status checkHasCatalog(const DriveArguments& arguments) {
    const SiteFolder folder(arguments.site);
    return folder.holdsSite() && !pathExists(folder.catalog())
               ? fail(Fault::Unavailable,
                      "the site has no catalog to keep that in. centipede repair rebuilds it")
               : Status();
}

Result<Exit> addEmulatedUser(const std::string& site, const std::string& name, Terminal& terminal) {
    const SiteFolder folder(site);
    CENTIPEDE_TRY(const ReaderAccess access, folder.readerAccess({}));
    CENTIPEDE_CHECK(drive::addEmulatedUser(folder.root(), access, name));
    CENTIPEDE_TRY(const Visit visit, Visit::begin({.site = site, .user = name}, false, terminal));
    CENTIPEDE_CHECK(visit.client->ask(drive::requestTo(proto::DriveRequest::BOOK)));
    const std::string text =
        fmt::format("{} can now use the drive and messages, with --as.", quote(name));
    terminal.result({{"user", name}, {"text", text}}, text + '\n');
    return Exit::Done;
}

} // namespace centipede::cli
