// Devices with production couriers, on made-up time, disks and network.
#pragma once

#include "core/emulation/link.hpp"
#include "core/net/server.hpp"
#include "core/relay/courier.hpp"
#include "core/simulation/fake_network.hpp"
#include "core/simulation/fake_strand.hpp"
#include "core/simulation/memory_disk.hpp"

namespace centipede::study {

class RelayBench {
public:
    struct Settings {
        std::size_t devices = 6;
        std::set<std::size_t> carriers;
        /// Otherwise each only tries the destination, again and again.
        bool relays = true;
        double bitsPerSecond = 20e6;
        /// A larger file is cut up.
        std::size_t bundleBytes = mebibyte;
        Duration life = 3h;
        std::uint64_t roomBytes = 1'000'000'000;
        std::uint64_t seed = 1;
    };

    struct Device {
        Credentials credentials;
        Correspondent known;
        MemoryDisk disk;
        std::unique_ptr<Link> link;
        std::unique_ptr<Server> server;
        std::unique_ptr<Courier> courier;
        std::shared_ptr<const std::set<std::string>> reach;
    };

    struct File {
        SteadyTime sent;
        std::size_t piecesLeft = 0;
        std::optional<double> seconds;
    };

    /// Of every frame between devices.
    struct Tally {
        double bytes = 0;
        double payloadBytes = 0;
        std::size_t transmissions = 0;
        std::size_t arrivals = 0;
        std::size_t receipts = 0;
    };

    static Result<std::unique_ptr<RelayBench>> start(const Settings& settings);
    /// Use `start`.
    explicit RelayBench(const Settings& settings) : random(settings.seed), settings_(settings) {}

    /// Each device reaches those who are in some group with it.
    void group(const std::vector<std::vector<std::size_t>>& groups);
    Status send(std::size_t from, std::size_t to, std::size_t bytes);
    /// A power cut, and a start from what is on its disk.
    Status restart(std::size_t device);

    [[nodiscard]] bool allArrived() const;
    /// The paper's measure: the share of the bytes that are not payload.
    [[nodiscard]] double overhead() const {
        return 1 - tally.payloadBytes / std::max(tally.bytes, 1.0);
    }

    FakeStrand strand;
    FakeNetwork network{strand};
    SeededRandom random;
    std::deque<Device> devices;
    std::vector<File> files;
    Tally tally;

private:
    void count(const std::string& bytes);
    void arrive(const Courier::Arrival& arrival, const Courier::Conclude& conclude);
    void shape(Device& device) const;

    Settings settings_;
};

} // namespace centipede::study
