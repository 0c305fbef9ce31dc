// A live site as one computer knows it: its home, where the coordinator runs, or a user's copy of
// what it takes to connect. docs/formats.md lists the files.
#pragma once

#include "core/live/joining.hpp"
#include "core/reader/reader.hpp"

namespace centipede {

class SiteClient;

namespace proto {
class Overview;
}

inline constexpr std::uint16_t usualCoordinatorPort = 7440;
inline constexpr std::size_t shortestPassphrase = 10;

struct LiveSite {
    std::string name;
    /// Where cameras and consoles reach the coordinator.
    Endpoint address;
    /// Only at the site's home.
    std::optional<Endpoint> listen;
    /// The public half of the reading key in this folder.
    PublicKey readingKey{};
};

/// The way to the coordinator from this computer.
Endpoint nearAddress(const LiveSite& site);

/// All that cannot be made again.
struct SiteSecrets {
    SigningKey authority;
    ReadingKey reading;
};

/// With no `listen`, it listens on the address's port: on loopback if that is the address, and else
/// on every interface.
Result<LiveSite> describeSite(const std::string& name, std::string_view address,
                              std::string_view listen = {});

class LiveFolder {
public:
    explicit LiveFolder(const Path& root);

    [[nodiscard]] const Path& root() const { return root_; }
    [[nodiscard]] Path keys() const { return root_ / "keys"; }
    [[nodiscard]] Path catalog() const { return root_ / "catalog.sqlite"; }
    [[nodiscard]] Path readingKeyFile() const { return keys() / "reading.key"; }
    [[nodiscard]] bool holdsSite() const;
    /// Fails if writing to the path would damage the site.
    [[nodiscard]] Status checkNotOwnFile(const Path& path) const;
    [[nodiscard]] Result<LiveSite> load() const;
    /// Fails for a user's copy.
    [[nodiscard]] Result<LiveSite> loadHome() const;

    /// Makes a new site's authority, first operator and reading key, in a new or empty folder.
    [[nodiscard]] Status create(const LiveSite& site, std::string_view passphrase) const;
    /// The same around keys that exist already, and with these catalog entries. The coordinator
    /// will gather the rest from the nodes.
    [[nodiscard]] Status recreate(const LiveSite& site, const SiteSecrets& secrets,
                                  std::string_view passphrase,
                                  const std::map<std::string, std::string>& entries = {}) const;
    /// Takes up a user's invitation, with a reading key of their own.
    [[nodiscard]] Status join(const Token& token, std::string_view passphrase,
                              const std::stop_token& stop) const;

    [[nodiscard]] Result<SiteSecrets> secrets(std::string_view passphrase) const;
    [[nodiscard]] Result<ReaderAccess> readerAccess(std::string_view passphrase) const;
    /// Renews this user's certificate if that is due.
    [[nodiscard]] Result<std::unique_ptr<SiteClient>>
    connect(const std::stop_token& stop = {}) const;
    [[nodiscard]] Result<Token> tokenFor(const std::string& secret,
                                         std::optional<std::size_t> streams) const;

    /// Notes where the nodes are, so that footage can be read while the coordinator is down.
    [[nodiscard]] Status saveDirectory(const std::map<CameraId, Endpoint>& directory) const;
    [[nodiscard]] std::map<CameraId, Endpoint> directory() const;
    /// Every coordinator of a site that has been replicated. Saving none changes nothing.
    [[nodiscard]] Status saveStandbys(const std::vector<Endpoint>& addresses) const;
    [[nodiscard]] std::vector<Endpoint> standbys() const;
    /// Saves both of those, unless this home's own coordinator does.
    void noteAddresses(const proto::Overview& overview) const;

private:
    [[nodiscard]] Status prepare(std::string_view passphrase) const;
    [[nodiscard]] Status saveKeys(const SiteSecrets& secrets, std::string_view passphrase) const;
    [[nodiscard]] Status finish(const LiveSite& site) const;

    Path root_;
};

std::map<CameraId, Endpoint> directoryIn(const proto::Overview& overview);

std::string formatLiveSite(const LiveSite& site);
Result<LiveSite> parseLiveSite(std::string_view text);

} // namespace centipede
