#include "core/live/node_folder.hpp"

#include "core/base/text.hpp"
#include "core/crypto/key_files.hpp"
#include "core/media/video_file.hpp"

namespace centipede {
namespace {

const char* const markFile = "centipede-store";

std::string markOf(const Credentials& own) {
    return fmt::format("node {} of site {}\n", own.certificate.identity().name,
                       own.authority.identity().name);
}

} // namespace

NodeFolder::NodeFolder(const Path& root) {
    std::error_code ignored;
    root_ = std::filesystem::absolute(root, ignored);
}

std::string NodeFolder::keyName(std::size_t stream) {
    return stream == 0 ? "node" : fmt::format("stream-{}", stream + 1);
}

Result<NodeConfig> NodeFolder::load() const {
    if (!pathExists(configFile())) {
        return fail(Fault::BadInput, "{} does not exist. Run the line that Add camera gives, first",
                    configFile().native());
    }
    return readFile(configFile(), 256 * kibibyte)
        .and_then(parseNodeConfig)
        .transform_error([this](const Error& why) {
            return Error{Fault::BadInput,
                         fmt::format("{} is unusable: {}", configFile().native(), why.message)};
        });
}

Result<std::vector<Credentials>> NodeFolder::credentials() const {
    std::vector<Credentials> all;
    while (all.empty() || pathExists(keys() / (keyName(all.size()) + ".crt"))) {
        CENTIPEDE_TRY(Credentials next, loadCredentials(keys(), keyName(all.size())));
        all.push_back(std::move(next));
    }
    return all;
}

Result<Joined> NodeFolder::join(const Token& token, NodeConfig config,
                                const std::stop_token& stop) const {
    if (!token.streams) {
        return fail(
            Fault::BadInput,
            "that invitation is for a person. Give it to the console, or to centipede site join");
    }
    const bool again = pathExists(configFile());
    config.coordinator = token.coordinator;
    config.standbys = token.standbys;
    CENTIPEDE_TRY(config, again ? load() : parseNodeConfig(formatNodeConfig(config)));
    if (config.streams.size() != *token.streams) {
        return fail(Fault::BadInput, "the invitation is for {}, and the node has {}",
                    countOf(*token.streams, "stream"), config.streams.size());
    }
    for (const StreamAddress& stream : config.streams) {
        if (!isNetworkStream(stream.address)) {
            CENTIPEDE_CHECK(VideoFile::open(resolve(stream.address)));
        }
    }
    if (!again && pathExists(resolve(config.store) / markFile)) {
        return fail(Fault::BadInput,
                    "{} is another node's store. Name an empty folder with --store",
                    resolve(config.store).native());
    }
    CENTIPEDE_CHECK(again ? Status() : makeFolders(resolve(config.store)));
    std::vector<std::string> names;
    while (names.size() < std::max<std::size_t>(*token.streams, 1)) {
        names.push_back(keyName(names.size()));
    }
    // The keys in use stay until the new ones have their certificates.
    const Path fresh = root_ / "keys.new";
    CENTIPEDE_TRY(Joined joined, joinSite(token, fresh, names, std::nullopt, stop));
    CENTIPEDE_CHECK(again ? checkStore(config, joined.credentials.front()) : Status());
    std::error_code ignored;
    std::filesystem::remove_all(keys(), ignored);
    CENTIPEDE_CHECK(renamePath(fresh, keys()));
    if (!again) {
        CENTIPEDE_CHECK(markStore(config, joined.credentials.front()));
        CENTIPEDE_CHECK(replaceFile(configFile(), formatNodeConfig(config)));
    }
    return joined;
}

Status NodeFolder::checkStore(const NodeConfig& config, const Credentials& own) const {
    const Path store = resolve(config.store);
    if (!pathExists(store / markFile)) {
        return fail(Fault::Io,
                    "{} is not this node's store. Is its card mounted? For a new card, run "
                    "centipede-node new-card",
                    store.native());
    }
    CENTIPEDE_TRY(const std::string mark, readFile(store / markFile, kibibyte));
    if (mark != markOf(own)) {
        return fail(Fault::Refused, "{} is the store of {}, and this is {}", store.native(),
                    printable(trim(mark)), printable(trim(markOf(own))));
    }
    return {};
}

Status NodeFolder::markStore(const NodeConfig& config, const Credentials& own) const {
    const Path store = resolve(config.store);
    return pathExists(store / markFile) ? checkStore(config, own)
                                        : replaceFile(store / markFile, markOf(own));
}

} // namespace centipede
