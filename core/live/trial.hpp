// A replicated site to try out on one computer: three coordinators, and four nodes that only store,
// three of them with a replica. They run in this process, on loopback, until it is destroyed.
#pragma once

#include "core/base/progress.hpp"
#include "core/live/coordinator_host.hpp"

namespace centipede {

class Trial {
public:
    static constexpr std::size_t coordinators = 3;
    static constexpr std::size_t nodes = 4;
    static constexpr std::size_t portsUsed = coordinators + 3 * nodes;

    /// Makes the site in a new or empty folder, on the ports from that one on. If that fails, the
    /// folder is left empty.
    static Result<std::unique_ptr<Trial>> create(const Path& root, std::string_view passphrase,
                                                 std::uint16_t firstPort, const Progress& progress);
    /// Runs one that was made before.
    static Result<std::unique_ptr<Trial>> resume(const Path& root);
    static bool isIn(const Path& root) { return homeIn(root, coordinators - 1).holdsSite(); }
    static LiveFolder homeIn(const Path& root, std::size_t coordinator);

private:
    static Result<std::unique_ptr<Trial>> setUp(const Path& root, std::string_view passphrase,
                                                std::uint16_t firstPort, const Progress& progress);
    Status startCoordinator(const LiveFolder& home);
    void startNode(const Path& folder);
    Status addNodes(const Path& root, SiteClient& client, std::uint16_t firstPort,
                    const Progress& progress);

    /// The coordinators stop first, while the replicas still take their last writes.
    std::vector<std::jthread> nodes_;
    std::vector<std::unique_ptr<CoordinatorHost>> hosts_;
};

} // namespace centipede
