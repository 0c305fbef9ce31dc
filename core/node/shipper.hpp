// Takes a camera's sealed parts to their holders, by way of the spool. Owned by one strand.
#pragma once

#include "core/node/holder_link.hpp"

namespace centipede {

class Shipper {
public:
    Shipper(Strand& strand, Transport& transport, Spool spool);

    /// Shards that wait for anyone else go to these instead.
    void setHolders(const std::vector<CameraId>& holders,
                    const std::map<CameraId, Endpoint>& addresses);
    void ship(SealedPart part, const std::vector<CameraId>& holders);
    /// See HolderLink::setRecording.
    void setRecording(bool recording);
    void tidy() { spool_.tidy(); }

    /// Whether a holder that is within reach has fallen far behind.
    [[nodiscard]] bool isCongested() const;
    [[nodiscard]] const Spool& spool() const { return spool_; }
    /// For sending around a link that has stalled.
    [[nodiscard]] Spool& spool() { return spool_; }
    [[nodiscard]] Duration stalledFor(const CameraId& holder) const {
        const auto link = links_.find(holder);
        return link == links_.end() ? Duration() : link->second.stalledFor();
    }
    /// Parts given up, and shards that a holder will never take.
    [[nodiscard]] std::size_t undelivered() const;
    /// What is wrong with the spool or with one of the holders; empty if nothing is.
    [[nodiscard]] std::string problem() const;

    /// To each holder, in their order.
    [[nodiscard]] std::vector<LinkQuality> links() const;

private:
    void syncIfStillWaiting();

    Strand& strand_;
    Transport& transport_;
    Spool spool_;
    std::vector<CameraId> holders_;
    std::map<CameraId, HolderLink> links_;
    /// By links that are gone.
    std::size_t rejected_ = 0;
    bool recording_ = false;
    std::string spoolProblem_;
    /// At the last few looks, the latest first.
    std::array<Ticket, 3> newestAtLooks_{};
    Timer syncTimer_;
    Lifetime lifetime_;
};

} // namespace centipede
