// Who someone is to a site's drive, and where their own things are kept.
#pragma once

#include "core/base/files.hpp"
#include "core/crypto/certificate.hpp"
#include "core/net/transport.hpp"

namespace centipede {
class LiveFolder;
struct ReaderAccess;
} // namespace centipede

namespace centipede::drive {

struct Persona {
    Credentials credentials;
    /// It takes this to open a file or a message, and nothing else.
    std::optional<ReadingKey> key;
    Endpoint coordinator;
    std::vector<Endpoint> standbys;
    /// For their messages and their watched folders. It need not exist yet.
    Path folder;

    [[nodiscard]] const std::string& name() const {
        return credentials.certificate.identity().name;
    }
};

/// Whoever the site's folder itself is for.
Persona ownPersona(const Path& site, const ReaderAccess& access);

/// The same for a live site, without the reading key.
Result<Persona> lockedPersona(const LiveFolder& folder);

/// An emulated site keeps all its users' keys. Each is enrolled when they first use the drive.
Result<Persona> addEmulatedUser(const Path& site, const ReaderAccess& access,
                                const std::string& name);
/// With no name, the site's own operator.
Result<Persona> emulatedUser(const Path& site, const ReaderAccess& access, const std::string& name);

} // namespace centipede::drive
