#include "core/drive/persona.hpp"

#include "core/base/text.hpp"
#include "core/crypto/key_files.hpp"
#include "core/crypto/primitives.hpp"
#include "core/fleet/fleet.hpp"
#include "core/live/live_folder.hpp"
#include "core/reader/reader.hpp"
#include "core/site/site_folder.hpp"

namespace centipede::drive {
namespace {

const char* const usersFolder = "users";
const char* const userCredentials = "user";
const char* const userReadingKey = "reading.key";

/// The hash makes it unique. The name's plain characters only make it easy to find.
Path folderOfUser(const Path& site, const std::string& name) {
    return SiteFolder(site).root() / usersFolder /
           fmt::format("{}-{}", plainName(name), toHex(sha256({asBytes(name)})).substr(0, 12));
}

} // namespace

Persona ownPersona(const Path& site, const ReaderAccess& access) {
    return {access.credentials, access.key, access.coordinator, access.standbys,
            folderOfUser(site, access.credentials.certificate.identity().name)};
}

Result<Persona> lockedPersona(const LiveFolder& folder) {
    CENTIPEDE_TRY(const LiveSite site, folder.load());
    CENTIPEDE_TRY(Credentials own, loadCredentials(folder.keys(), nameOf(Role::Operator)));
    const Path kept = folderOfUser(folder.root(), own.certificate.identity().name);
    return Persona{std::move(own), std::nullopt, nearAddress(site), folder.standbys(), kept};
}

Result<Persona> emulatedUser(const Path& site, const ReaderAccess& access,
                             const std::string& name) {
    Persona persona = ownPersona(site, access);
    if (name.empty() || name == persona.name()) {
        return persona;
    }
    persona.folder = folderOfUser(site, name);
    if (!pathExists(persona.folder / userReadingKey)) {
        return fail(Fault::BadInput, "the site has no user {}. Add them with centipede user add",
                    quote(name));
    }
    CENTIPEDE_TRY(persona.credentials, loadCredentials(persona.folder, userCredentials));
    CENTIPEDE_TRY(persona.key, loadReadingKey(persona.folder / userReadingKey));
    return persona;
}

Result<Persona> addEmulatedUser(const Path& site, const ReaderAccess& access,
                                const std::string& name) {
    if (!checkCameraId(CameraId(name)) || trim(name) != name) {
        return fail(
            Fault::BadInput,
            "a user needs a name of plain text, of up to {} bytes, with no space at its ends",
            CameraId::maxBytes);
    }
    const Path folder = folderOfUser(site, name);
    if (name == nameOf(Role::Operator) || pathExists(folder / userReadingKey)) {
        return fail(Fault::BadInput, "the site has a user {} already", quote(name));
    }
    CENTIPEDE_TRY(const Credentials authority,
                  loadCredentials(SiteFolder(site).keys(), nameOf(Role::Authority)));
    CENTIPEDE_TRY(const Credentials own,
                  enrol(authority, {Role::Operator, name}, secureRandom(), systemTime()));
    CENTIPEDE_TRY(const ReadingKey key, ReadingKey::generate(secureRandom()));
    CENTIPEDE_CHECK(saveCredentials(folder, userCredentials, own));
    CENTIPEDE_CHECK(saveReadingKey(folder / userReadingKey, key));
    return emulatedUser(site, access, name);
}

} // namespace centipede::drive
