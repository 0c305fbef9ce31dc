#include "core/live/live_folder.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/coordinator/coordinator.hpp"
#include "core/crypto/key_files.hpp"
#include "core/live/client.hpp"
#include "core/node/coordinator_link.hpp"
#include "core/node/messages.hpp"
#include "core/node/reporting.hpp"

#include "core/site/site_folder.hpp"
#include <nlohmann/json.hpp>

namespace centipede {
namespace {

const char* const siteFile = "live.json";
const char* const directoryFile = "nodes.directory";
const char* const standbysFile = "coordinators.directory";
const char* const unfinishedFile = "site.unfinished";
constexpr int liveVersion = 1;

} // namespace

Endpoint nearAddress(const LiveSite& site) {
    Endpoint near = site.listen.value_or(site.address);
    if (near.host == "0.0.0.0" || near.host == "::") {
        near.host = near.host == "::" ? "::1" : "127.0.0.1";
    }
    return near;
}

Result<LiveSite> describeSite(const std::string& name, std::string_view address,
                              std::string_view listen) {
    if (trim(name).empty() || name.size() > 200 || hasControlCharacters(name) ||
        findInvalidUtf8(name)) {
        return fail(Fault::BadInput, "a site needs a name of plain text, of up to 200 bytes");
    }
    LiveSite site{.name = name};
    CENTIPEDE_TRY(site.address, parseEndpoint(address, usualCoordinatorPort));
    if (site.address.port == 0 || site.address.host == "0.0.0.0" || site.address.host == "::") {
        return fail(
            Fault::BadInput,
            "give the name or address, and port, at which cameras will reach this computer");
    }
    const bool local = site.address.host.starts_with("127.") || site.address.host == "::1";
    const char* everywhere = site.address.host.contains(':') ? "::" : "0.0.0.0";
    site.listen = {.host = local ? site.address.host : everywhere, .port = site.address.port};
    if (!listen.empty()) {
        CENTIPEDE_TRY(site.listen, parseEndpoint(listen, site.address.port));
    }
    return site;
}

std::string formatLiveSite(const LiveSite& site) {
    nlohmann::ordered_json json{{"version", liveVersion},
                                {"name", site.name},
                                {"address", formatEndpoint(site.address)},
                                {"reading_key", toBase64(asText(site.readingKey))}};
    if (site.listen) {
        json["listen"] = formatEndpoint(*site.listen);
    }
    return json.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

Result<LiveSite> parseLiveSite(std::string_view text) {
    const auto json =
        nlohmann::json::parse(text, [](int depth, auto, const auto&) { return depth < 4; }, false);
    const auto field = [&](const char* key) {
        return json.is_object() && json.contains(key) && json[key].is_string()
                   ? json[key].get<std::string>()
                   : "";
    };
    if (!json.is_object() || !json.contains("version") || json["version"] != liveVersion) {
        return fail(Fault::BadInput, "it is damaged, or not of format version {}", liveVersion);
    }
    const auto readingKey = toArray<PublicKey>(fromBase64(field("reading_key")).value_or(""));
    if (!readingKey) {
        return fail(Fault::BadInput, "its reading_key is damaged");
    }
    CENTIPEDE_TRY(LiveSite site, describeSite(field("name"), field("address"), field("listen")));
    site.listen = json.contains("listen") ? site.listen : std::nullopt;
    site.readingKey = *readingKey;
    return site;
}

LiveFolder::LiveFolder(const Path& root) {
    std::error_code ignored;
    root_ = std::filesystem::weakly_canonical(std::filesystem::absolute(root, ignored), ignored);
}

bool LiveFolder::holdsSite() const {
    return pathExists(root_ / siteFile);
}

Status LiveFolder::checkNotOwnFile(const Path& path) const {
    return SiteFolder(root_).checkNotOwnFile(path);
}

Result<LiveSite> LiveFolder::load() const {
    if (!pathExists(root_)) {
        return fail(Fault::BadInput, "there is no folder {}", root_.native());
    }
    if (!holdsSite()) {
        return fail(Fault::BadInput, "{} is not a live site: it has no {}", root_.native(),
                    siteFile);
    }
    return readFile(root_ / siteFile, 64 * kibibyte)
        .and_then(parseLiveSite)
        .transform_error([this](const Error& why) {
            return Error{Fault::BadInput, fmt::format("{} is unusable: {}",
                                                      (root_ / siteFile).native(), why.message)};
        });
}

Result<LiveSite> LiveFolder::loadHome() const {
    CENTIPEDE_TRY(LiveSite site, load());
    if (!site.listen) {
        return fail(Fault::BadInput,
                    "that is done in the site's home folder, on the coordinator's computer");
    }
    return site;
}

Status LiveFolder::prepare(std::string_view passphrase) const {
    if (passphrase.size() < shortestPassphrase || passphrase.size() > 1000) {
        return fail(Fault::BadInput, "the passphrase must have from {} to 1,000 characters",
                    shortestPassphrase);
    }
    std::error_code error;
    if (holdsSite() || (pathExists(root_) && !pathExists(root_ / unfinishedFile) &&
                        !std::filesystem::is_empty(root_, error))) {
        return fail(Fault::BadInput, "{} is not empty. Choose a new or empty folder for the site",
                    root_.native());
    }
    CENTIPEDE_CHECK(makeFolders(root_));
    CENTIPEDE_CHECK(replaceFile(root_ / unfinishedFile, ""));
    return makeFolders(keys());
}

Status LiveFolder::finish(const LiveSite& site) const {
    CENTIPEDE_CHECK(replaceFile(root_ / siteFile, formatLiveSite(site)));
    std::error_code ignored;
    std::filesystem::remove(root_ / unfinishedFile, ignored);
    return {};
}

Status LiveFolder::saveKeys(const SiteSecrets& secrets, std::string_view passphrase) const {
    Random& random = secureRandom();
    CENTIPEDE_TRY(const Credentials authority,
                  remakeAuthority(secrets.authority, random, systemTime()));
    CENTIPEDE_CHECK(saveCredentials(keys(), nameOf(Role::Authority), authority));
    for (const Identity& identity :
         {coordinatorIdentity(), Identity{Role::Operator, std::string(nameOf(Role::Operator))}}) {
        CENTIPEDE_TRY(const Credentials member, enrol(authority, identity, random, systemTime()));
        CENTIPEDE_CHECK(saveCredentials(keys(), nameOf(identity.role), member));
    }
    CENTIPEDE_TRY(const std::string locked, secrets.reading.toLockedPem(passphrase));
    return replaceFile(readingKeyFile(), locked);
}

Status LiveFolder::create(const LiveSite& site, std::string_view passphrase) const {
    CENTIPEDE_CHECK(prepare(passphrase));
    CENTIPEDE_TRY(const SigningKey authority, SigningKey::generate(secureRandom()));
    CENTIPEDE_TRY(const ReadingKey reading, ReadingKey::generate(secureRandom()));
    CENTIPEDE_CHECK(saveKeys({authority, reading}, passphrase));
    CENTIPEDE_TRY(const auto made, openSqliteCatalog(catalog()));
    CENTIPEDE_CHECK(made->put({{"site/founded", site.name}}));
    LiveSite whole = site;
    whole.readingKey = reading.publicKey();
    return finish(whole);
}

Status LiveFolder::recreate(const LiveSite& site, const SiteSecrets& secrets,
                            std::string_view passphrase,
                            const std::map<std::string, std::string>& entries) const {
    CENTIPEDE_CHECK(prepare(passphrase));
    CENTIPEDE_CHECK(saveKeys(secrets, passphrase));
    CENTIPEDE_TRY(const auto made, openSqliteCatalog(catalog()));
    CENTIPEDE_CHECK(made->put(entries));
    CENTIPEDE_CHECK(markForRecovery(*made));
    CENTIPEDE_CHECK(
        saveStandbys(coordinatorsIn(readCharter(*made).value_or(proto::Charter()).replication())));
    return finish(site);
}

Status LiveFolder::join(const Token& token, std::string_view passphrase,
                        const std::stop_token& stop) const {
    if (token.streams) {
        return fail(
            Fault::BadInput,
            "that invitation is for a camera. Give it to centipede-node join, on the device");
    }
    CENTIPEDE_CHECK(prepare(passphrase));
    if (!pathExists(readingKeyFile())) {
        CENTIPEDE_TRY(const ReadingKey made, ReadingKey::generate(secureRandom()));
        CENTIPEDE_TRY(const std::string locked, made.toLockedPem(passphrase));
        CENTIPEDE_CHECK(replaceFile(readingKeyFile(), locked));
    }
    CENTIPEDE_TRY(const std::string locked, readFile(readingKeyFile(), 16 * kibibyte));
    CENTIPEDE_TRY(const ReadingKey reading, ReadingKey::fromLockedPem(locked, passphrase));
    CENTIPEDE_TRY(
        const Joined joined,
        joinSite(token, keys(), {std::string(nameOf(Role::Operator))}, reading.publicKey(), stop));
    CENTIPEDE_CHECK(saveStandbys(token.standbys));
    return finish(
        {.name = joined.siteName, .address = token.coordinator, .readingKey = reading.publicKey()});
}

Result<SiteSecrets> LiveFolder::secrets(std::string_view passphrase) const {
    CENTIPEDE_CHECK(loadHome());
    CENTIPEDE_TRY(const Credentials authority, loadCredentials(keys(), nameOf(Role::Authority)));
    CENTIPEDE_TRY(const ReaderAccess access, readerAccess(passphrase));
    return SiteSecrets{authority.key, access.key};
}

Result<ReaderAccess> LiveFolder::readerAccess(std::string_view passphrase) const {
    CENTIPEDE_TRY(const LiveSite site, load());
    CENTIPEDE_TRY(Credentials credentials, loadCredentials(keys(), nameOf(Role::Operator)));
    CENTIPEDE_TRY(const std::string locked, readFile(readingKeyFile(), 16 * kibibyte));
    CENTIPEDE_TRY(ReadingKey key, ReadingKey::fromLockedPem(locked, passphrase));
    return ReaderAccess{.credentials = std::move(credentials),
                        .key = std::move(key),
                        .coordinator = nearAddress(site),
                        .directory = directory(),
                        .standbys = standbys()};
}

Result<std::unique_ptr<SiteClient>> LiveFolder::connect(const std::stop_token& stop) const {
    CENTIPEDE_TRY(const LiveSite site, load());
    CENTIPEDE_TRY(const Credentials credentials, loadCredentials(keys(), nameOf(Role::Operator)));
    CENTIPEDE_TRY(auto client, SiteClient::make(credentials, nearAddress(site), standbys()));
    if (credentials.certificate.isDueForRenewal(systemTime())) {
        proto::Frame frame;
        frame.mutable_renew();
        const Status renewed =
            client->exchange(frame, stop)
                .and_then([&](const proto::Frame& reply) {
                    return renewedIn(reply.certificates(), credentials);
                })
                .and_then([this](const Certificate& fresh) {
                    return saveCertificate(keys(), nameOf(Role::Operator), fresh);
                });
        if (!renewed) {
            log(LogLevel::Warning, "could not renew your certificate: {}", renewed.error().message);
        }
    }
    return client;
}

Result<Token> LiveFolder::tokenFor(const std::string& secret,
                                   std::optional<std::size_t> streams) const {
    CENTIPEDE_TRY(const LiveSite site, load());
    CENTIPEDE_TRY(const Credentials credentials, loadCredentials(keys(), nameOf(Role::Operator)));
    return Token{.coordinator = site.address,
                 .authority = credentials.authority.publicKey(),
                 .secret = secret,
                 .streams = streams,
                 .standbys = standbys()};
}

Status LiveFolder::saveDirectory(const std::map<CameraId, Endpoint>& known) const {
    proto::Location::Holders nodes;
    for (const auto& [id, address] : known) {
        proto::Peer& peer = *nodes.add_peers();
        peer.set_id(id.text());
        toMessage(address, *peer.mutable_address());
    }
    return known.empty() || known == directory()
               ? Status()
               : replaceFile(root_ / directoryFile, nodes.SerializeAsString());
}

std::map<CameraId, Endpoint> LiveFolder::directory() const {
    proto::Location::Holders nodes;
    nodes.ParseFromString(readFile(root_ / directoryFile, 128 * mebibyte).value_or(""));
    std::map<CameraId, Endpoint> known;
    for (const proto::Peer& peer : nodes.peers()) {
        if (const auto address = fromMessage(peer.address())) {
            known.emplace(peer.id(), *address);
        }
    }
    return known;
}

Status LiveFolder::saveStandbys(const std::vector<Endpoint>& addresses) const {
    std::string text;
    for (const Endpoint& address : addresses) {
        text += formatEndpoint(address) + '\n';
    }
    return addresses.empty() || addresses == standbys() ? Status()
                                                        : replaceFile(root_ / standbysFile, text);
}

std::vector<Endpoint> LiveFolder::standbys() const {
    const std::string text = readFile(root_ / standbysFile, 64 * kibibyte).value_or("");
    std::vector<Endpoint> addresses;
    for (const std::string_view line : split(text, "\r\n")) {
        if (const auto address = parseEndpoint(line, usualCoordinatorPort);
            address && addresses.size() < mostCoordinators) {
            addresses.push_back(*address);
        }
    }
    return addresses;
}

void LiveFolder::noteAddresses(const proto::Overview& overview) const {
    const std::vector<Endpoint> coordinators = coordinatorsIn(overview.charter().replication());
    if (!coordinators.empty() || !loadHome()) {
        std::ignore = saveDirectory(directoryIn(overview));
        std::ignore = saveStandbys(coordinators);
    }
}

std::map<CameraId, Endpoint> directoryIn(const proto::Overview& overview) {
    std::map<CameraId, Endpoint> known;
    for (const proto::Overview::Node& node : overview.nodes()) {
        const auto address = fromMessage(node.record().address());
        if (address && node.standing() != proto::Overview::Node::REVOKED &&
            !overview.recovering()) {
            known.emplace(node.id(), *address);
        }
    }
    return known;
}

} // namespace centipede
