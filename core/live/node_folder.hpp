// A live node's folder: its TOML file and keys, and the mark that ties its store to it.
#pragma once

#include "core/live/joining.hpp"
#include "core/live/node_config.hpp"

namespace centipede {

class NodeFolder {
public:
    explicit NodeFolder(const Path& root);

    [[nodiscard]] Path configFile() const { return root_ / "node.toml"; }
    [[nodiscard]] Path keys() const { return root_ / "keys"; }
    /// Of stream 0, which is the node itself, and of each further one.
    static std::string keyName(std::size_t stream);
    [[nodiscard]] Path resolve(const Path& path) const { return root_ / path; }

    [[nodiscard]] Result<NodeConfig> load() const;
    /// One for each stream, or one for a node that only stores.
    [[nodiscard]] Result<std::vector<Credentials>> credentials() const;

    /// Takes up the invitation, marks the store, and writes the TOML file last. A node that has
    /// joined before gets new keys, and keeps its file and its store.
    [[nodiscard]] Result<Joined> join(const Token& token, NodeConfig config,
                                      const std::stop_token& stop) const;

    /// Fails if the card is not mounted, or is another node's.
    [[nodiscard]] Status checkStore(const NodeConfig& config, const Credentials& own) const;
    /// Makes an unmarked folder this node's store.
    [[nodiscard]] Status markStore(const NodeConfig& config, const Credentials& own) const;

private:
    Path root_;
};

} // namespace centipede
