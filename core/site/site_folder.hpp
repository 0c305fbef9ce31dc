// A site on disk: where everything is, how it is made, and who has it open.
#pragma once

#include "core/reader/reader.hpp"
#include "core/site/site_config.hpp"

namespace centipede {

class SiteFolder {
public:
    explicit SiteFolder(const Path& root);

    [[nodiscard]] const Path& root() const { return root_; }
    [[nodiscard]] Path catalog() const { return root_ / "catalog.sqlite"; }
    [[nodiscard]] Path keys() const { return root_ / "keys"; }
    /// All that the camera's node keeps.
    [[nodiscard]] Path store(const Fleet& fleet, std::size_t camera) const;
    /// Where a destroyed camera's store waits, out of every node's reach, to be restored.
    [[nodiscard]] Path wreck(const Fleet& fleet, std::size_t camera) const;
    /// The generated video that an emulated camera looks at.
    [[nodiscard]] Path scene(const Fleet& fleet, std::size_t camera) const;

    [[nodiscard]] bool holdsSite() const;
    /// Fails if writing to the path would damage the site.
    [[nodiscard]] Status checkNotOwnFile(const Path& path) const;
    [[nodiscard]] Result<SiteConfig> loadConfig() const;
    [[nodiscard]] Status saveConfig(const SiteConfig& config) const;

    /// Makes the authority, the keys and every camera's store, in a new or empty folder. The site
    /// exists only once all of that does, so an interrupted attempt can be repeated.
    [[nodiscard]] Status create(const SiteConfig& config) const;
    /// Removes the site and all its footage. Fails while it is open.
    [[nodiscard]] Status erase() const;
    /// Gives a camera an empty store with a new key and certificate.
    [[nodiscard]] Status enrolCamera(const Fleet& fleet, std::size_t camera) const;

    [[nodiscard]] Result<Credentials> coordinatorCredentials() const;
    [[nodiscard]] Result<ReaderAccess> readerAccess(const Endpoint& coordinator) const;

    /// Held while the descriptor lives. Unavailable if another process, or this one, has it.
    [[nodiscard]] Result<Descriptor> lock() const;
    /// Lets other processes read from the site while this one has it open.
    [[nodiscard]] Status announce(const Descriptor& lock, const Endpoint& coordinator) const;
    /// Meaningful only while the lock is taken.
    [[nodiscard]] std::optional<Endpoint> announced() const;

private:
    [[nodiscard]] Path configFile() const { return root_ / "site.json"; }
    [[nodiscard]] Path lockFile() const { return root_ / "site.lock"; }
    [[nodiscard]] Path unfinishedMark() const { return root_ / "site.unfinished"; }
    [[nodiscard]] Status makeKeys() const;
    [[nodiscard]] Status removeContents() const;

    Path root_;
};

/// The name of a node's key and certificate files in its store.
inline constexpr std::string_view nodeCredentials = "node";

} // namespace centipede
