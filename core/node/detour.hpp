// Sends a camera's shards through other nodes while their holders are out of its reach, has those
// in reach shelter them meanwhile, and sends the coordinator word. Owned by one strand.
#pragma once

#include "core/node/coordinator_link.hpp"
#include "core/node/shipper.hpp"
#include "core/relay/courier.hpp"

namespace centipede {

namespace proto {
class Assignment;
}

class Detour {
public:
    /// Each must outlive it.
    struct Surroundings {
        Strand& strand;
        Courier& courier;
        Shipper& shipper;
        const CoordinatorLink& coordinator;
        const Assignment& assignment;
        /// One that relays have brought, and that is newer.
        std::function<void(proto::Assignment)> onAssignment;
    };

    explicit Detour(Surroundings around) : around_(std::move(around)) {}

    /// After each part, and each second.
    void review();

    /// It wants to know whether the coordinator is in reach.
    [[nodiscard]] bool isDoubtful() const { return doubtful_; }
    /// Of what it records now. Nothing while every holder can be reached somehow.
    [[nodiscard]] std::optional<double> shelteredRadiusM() const { return radiusM_; }

private:
    struct Trouble {
        SteadyTime since;
        std::optional<CameraId> shelter;
        /// When the holder's last reply came.
        std::optional<SteadyTime> replied;
    };
    struct Shipment {
        CameraId holder;
        std::vector<Ticket> tickets;
    };

    /// Gives the holders that cannot be reached directly, by their shards.
    std::vector<std::size_t> findUnreached();
    void shelter(const std::vector<std::size_t>& unreached);
    /// False if there is no room.
    bool ship(const Correspondent& holder);
    void settle(std::uint64_t shipment, const std::optional<std::string>& reply);
    void withdrawWhatIsStored();
    void sendWord();

    Surroundings around_;
    bool doubtful_ = false;
    std::map<CameraId, Trouble> troubles_;
    /// By holder: all its shards from the one to the other have been bundled.
    std::map<CameraId, std::pair<Ticket, Ticket>> bundled_;
    std::uint64_t lastShipment_ = 0;
    std::map<std::uint64_t, std::pair<BundleId, Shipment>> shipments_;
    /// What the shelters were chosen from.
    std::pair<std::vector<std::optional<GeoPoint>>, std::vector<Correspondent>> choice_;
    double chosenRadiusM_ = 0;
    std::optional<double> radiusM_;
    std::optional<BundleId> word_;
    SteadyTime wordAt_;
    std::optional<double> radiusTold_;
};

} // namespace centipede
