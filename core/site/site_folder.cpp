#include "core/site/site_folder.hpp"

#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "core/crypto/key_files.hpp"
#include "core/node/coordinator_link.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

namespace centipede {
namespace {

constexpr std::size_t maxConfigBytes = 128 * mebibyte;
constexpr auto siteContents = std::to_array<std::string_view>(
    {"site.json", "live.json", "nodes.directory", "coordinators.directory", "keys", "nodes",
     "destroyed", "scenes", "users", "catalog.sqlite", "catalog.sqlite-wal", "catalog.sqlite-shm"});
constexpr std::string_view readingKeyFile = "reading.key";

/// The number makes it unique; the id's plain characters only make it easy to find.
std::string folderName(const Fleet& fleet, std::size_t camera) {
    return fmt::format("{:04}-{}", camera + 1, plainName(fleet[camera].id.text()));
}

Status removeAll(const Path& path) {
    std::error_code error;
    std::filesystem::remove_all(path, error);
    return error ? fail(Fault::Io, "could not remove {}: {}", path.native(), error.message())
                 : Status();
}

} // namespace

SiteFolder::SiteFolder(const Path& root) {
    std::error_code ignored;
    root_ = std::filesystem::absolute(root, ignored);
    const Path resolved = std::filesystem::weakly_canonical(root_, ignored);
    root_ = resolved.empty() ? root_ : resolved;
}

Path SiteFolder::store(const Fleet& fleet, std::size_t camera) const {
    return root_ / "nodes" / folderName(fleet, camera);
}

Path SiteFolder::wreck(const Fleet& fleet, std::size_t camera) const {
    return root_ / "destroyed" / folderName(fleet, camera);
}

Path SiteFolder::scene(const Fleet& fleet, std::size_t camera) const {
    return root_ / "scenes" / (folderName(fleet, camera) + ".mp4");
}

bool SiteFolder::holdsSite() const {
    return pathExists(configFile());
}

Status SiteFolder::checkNotOwnFile(const Path& path) const {
    const Path inside = SiteFolder(path).root().lexically_relative(root_);
    if (root_ / inside == lockFile() ||
        (!inside.empty() && std::ranges::contains(siteContents, inside.begin()->native()))) {
        return fail(Fault::BadInput, "{} is a part of the site itself. Write somewhere else",
                    path.native());
    }
    return {};
}

Result<SiteConfig> SiteFolder::loadConfig() const {
    if (!holdsSite()) {
        return fail(Fault::BadInput, "{} is not a Centipede site: it has no site.json",
                    root_.native());
    }
    auto config = readFile(configFile(), maxConfigBytes).and_then(parseSiteConfig);
    if (!config) {
        return fail(Fault::BadInput, "{} is unusable: {}", configFile().native(),
                    config.error().message);
    }
    return config;
}

Status SiteFolder::saveConfig(const SiteConfig& config) const {
    CENTIPEDE_CHECK(checkSiteConfig(config));
    CENTIPEDE_TRY(const std::string text, formatSiteConfig(config));
    return replaceFile(configFile(), text);
}

Status SiteFolder::makeKeys() const {
    Random& random = secureRandom();
    CENTIPEDE_TRY(const Credentials authority, makeAuthority(random, systemTime()));
    CENTIPEDE_CHECK(saveCredentials(keys(), nameOf(Role::Authority), authority));
    for (const Identity& identity :
         {coordinatorIdentity(), Identity{.role = Role::Operator, .name = "operator"}}) {
        CENTIPEDE_TRY(const Credentials member, enrol(authority, identity, random, systemTime()));
        CENTIPEDE_CHECK(saveCredentials(keys(), nameOf(identity.role), member));
    }
    CENTIPEDE_TRY(const ReadingKey key, ReadingKey::generate(random));
    return saveReadingKey(keys() / readingKeyFile, key);
}

Status SiteFolder::enrolCamera(const Fleet& fleet, std::size_t camera) const {
    CENTIPEDE_TRY(const Credentials authority, loadCredentials(keys(), nameOf(Role::Authority)));
    CENTIPEDE_TRY(const Credentials node,
                  enrol(authority, {.role = Role::Node, .name = fleet[camera].id.text()},
                        secureRandom(), systemTime()));
    return saveCredentials(store(fleet, camera), nodeCredentials, node);
}

/// Only what a site is made of: anything else that the user has put here stays.
Status SiteFolder::removeContents() const {
    for (const std::string_view name : siteContents) {
        CENTIPEDE_CHECK(removeAll(root_ / name));
    }
    return {};
}

Status SiteFolder::create(const SiteConfig& config) const {
    CENTIPEDE_CHECK(checkSiteConfig(config));
    CENTIPEDE_CHECK(formatSiteConfig(config));
    std::error_code error;
    const auto refusal =
        fail(Fault::BadInput, "{} is not empty. Choose a new or empty folder for the site",
             root_.native());
    if (pathExists(root_) && !std::filesystem::is_directory(root_, error)) {
        return fail(Fault::BadInput, "{} is a file, and a site needs a folder", root_.native());
    }
    CENTIPEDE_CHECK(makeFolders(root_));
    if (!pathExists(unfinishedMark()) && !std::filesystem::is_empty(root_, error)) {
        return refusal;
    }
    CENTIPEDE_CHECK(openFile(unfinishedMark(), O_WRONLY | O_CREAT));
    CENTIPEDE_TRY(const Descriptor held, lock());
    if (holdsSite()) {
        return refusal;
    }
    CENTIPEDE_CHECK(removeContents());
    CENTIPEDE_CHECK(makeKeys());
    CENTIPEDE_CHECK(makeFolders(root_ / "nodes"));
    CENTIPEDE_CHECK(runInParallel(config.fleet.size(), [&](std::size_t camera) {
        return enrolCamera(config.fleet, camera);
    }));
    CENTIPEDE_CHECK(saveConfig(config));
    return removeAll(unfinishedMark());
}

Status SiteFolder::erase() const {
    if (!holdsSite()) {
        return {};
    }
    CENTIPEDE_TRY(const Descriptor held, lock());
    CENTIPEDE_CHECK(openFile(unfinishedMark(), O_WRONLY | O_CREAT));
    return removeContents();
}

Result<Credentials> SiteFolder::coordinatorCredentials() const {
    return loadCredentials(keys(), nameOf(Role::Coordinator));
}

Result<ReaderAccess> SiteFolder::readerAccess(const Endpoint& coordinator) const {
    CENTIPEDE_TRY(Credentials credentials, loadCredentials(keys(), nameOf(Role::Operator)));
    CENTIPEDE_TRY(ReadingKey key, loadReadingKey(keys() / readingKeyFile));
    return ReaderAccess{
        .credentials = std::move(credentials), .key = std::move(key), .coordinator = coordinator};
}

Result<Descriptor> SiteFolder::lock() const {
    CENTIPEDE_TRY(Descriptor file, openFile(lockFile(), O_RDWR | O_CREAT));
    if (::flock(file.get(), LOCK_EX | LOCK_NB) != 0) {
        return errno == EWOULDBLOCK ? fail(Fault::Unavailable,
                                           "the site {} is open in another program", root_.native())
                                    : systemFailure("lock", lockFile());
    }
    if (::ftruncate(file.get(), 0) != 0) {
        return systemFailure("clear", lockFile());
    }
    return file;
}

Status SiteFolder::announce(const Descriptor& lock, const Endpoint& coordinator) const {
    return writeAll(lock, asBytes(fmt::format("{} {}\n", coordinator.host, coordinator.port)),
                    lockFile());
}

std::optional<Endpoint> SiteFolder::announced() const {
    const std::string text = readFile(lockFile(), kibibyte).value_or("");
    const std::vector<std::string_view> words = split(text, " \n");
    const auto port =
        words.size() == 2 && text.ends_with('\n') ? parseInteger(words[1]) : std::nullopt;
    if (!port) {
        return std::nullopt;
    }
    return Endpoint{.host = std::string(words[0]), .port = static_cast<std::uint16_t>(*port)};
}

} // namespace centipede
