// The production nodes, coordinator and reader, on made-up time, disks and network.
#pragma once

#include "core/coordinator/coordinator.hpp"
#include "core/emulation/link.hpp"
#include "core/node/node.hpp"
#include "core/reader/reader.hpp"
#include "core/simulation/fake_network.hpp"
#include "core/simulation/fake_strand.hpp"
#include "core/simulation/memory_disk.hpp"

#include <deque>

namespace centipede::test {

struct Recovered {
    ReadReport report;
    std::vector<Packet> packets;
    std::size_t stretches = 0;
    /// In made-up time.
    Duration took{};
};

/// Ten frames a second, each noted in `recorded`.
std::unique_ptr<Source> madeUpSource(Strand& strand, std::vector<Packet>& recorded);
Result<Recovered> readOn(FakeStrand& strand, FakeNetwork& network, const ReaderAccess& access,
                         const ReadRequest& request);

/// Only camera 0 records. The others hold.
class SimulatedSite {
public:
    struct Settings {
        std::size_t cameras = 8;
        Code code{.n = 5, .k = 3};
        Duration keepFor{};
        std::optional<double> storageBytes;
        std::uint64_t spoolLimitBytes = mebibyte;
    };

    struct Member {
        Credentials credentials;
        MemoryDisk disk;
        std::unique_ptr<Link> link;
        std::unique_ptr<Node> node;
    };

    /// Returns once camera 0 has its assignment.
    explicit SimulatedSite(const Settings& settings);
    SimulatedSite(const SimulatedSite&) = delete;
    SimulatedSite& operator=(const SimulatedSite&) = delete;
    ~SimulatedSite();

    void startNode(std::size_t camera);
    void cutPower(std::size_t camera);
    void startCoordinator();
    /// Ends camera 0's run, and waits for every acknowledgement.
    bool finishRecording();
    Recovered read(TimeRange range = {}, bool checkEveryHolder = true);

    /// Of camera 0.
    [[nodiscard]] const std::vector<std::size_t>& holders() const {
        return plan->schedule[0].holders;
    }
    [[nodiscard]] NodeStatus status(std::size_t camera = 0) const {
        return members[camera].node->status();
    }

    Settings settings;
    FakeStrand strand;
    FakeNetwork network{strand};
    SeededRandom random{1};
    Fleet fleet;
    Credentials authority;
    ReaderAccess access;
    std::unique_ptr<Catalog> catalog;
    std::unique_ptr<Transport> coordinatorTransport;
    std::unique_ptr<Coordinator> coordinator;
    std::shared_ptr<const Plan> plan;
    /// Every packet that camera 0's source has given.
    std::vector<Packet> recorded;
    std::deque<Member> members;
};

} // namespace centipede::test
