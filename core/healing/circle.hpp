// A holder's connections to the other nodes that have one camera's shards. Owned by one strand.
#pragma once

#include "core/healing/line_pool.hpp"
#include "core/healing/stock.hpp"
#include "core/node/assignment.hpp"
#include "core/reader/verifier.hpp"

namespace centipede {

namespace proto {
class Fetch;
class Fetched;
class Listing;
} // namespace proto

inline constexpr std::size_t maxListedStretches = 50'000;

/// This node's answer to a List.
void fillListing(ShardStore& store, const CameraId& camera, TimeRange range,
                 proto::Listing& listing);

/// And to a Fetch.
Status fillFetched(ShardStore& store, const proto::Fetch& request, proto::Fetched& fetched);

/// Stands in for a camera's certificate, for parts that no camera signed.
struct Voucher {
    /// That the run should be on the holders.
    std::function<bool(const RunId&)> wants;
    std::function<std::optional<Certificate>(const SignedHeader&)> signerOf;
};

class HolderCircle {
public:
    /// A null answer means that the peer has failed. It always comes later, from the strand.
    using OnAnswer = std::function<void(proto::Frame* answer)>;

    HolderCircle(Strand& strand, LinePool& pool, const Certificate& authority, const CameraId& self,
                 const Holding& holding, const std::map<CameraId, Endpoint>& addresses,
                 const std::map<CameraId, std::string>& circles = {});
    HolderCircle(const HolderCircle&) = delete;
    HolderCircle& operator=(const HolderCircle&) = delete;
    ~HolderCircle();

    /// Lists what each has, from the time that all of the holders still keep but no later than
    /// `promised`, and up to the end of `range`.
    void compare(ShardStore& store, TimeRange range, WallTime promised, std::function<void()> done);
    void ask(std::size_t peer, const proto::Frame& question, OnAnswer onAnswer);

    /// Set it before comparing.
    std::optional<Voucher> voucher;

    [[nodiscard]] const CameraId& camera() const { return camera_; }
    [[nodiscard]] std::span<const PeerStock> stocks() const { return stocks_; }
    [[nodiscard]] std::size_t self() const { return self_; }
    [[nodiscard]] bool isHolder(std::size_t peer) const { return peer < holders_; }
    /// Its delay circle. Empty if that is unknown.
    [[nodiscard]] const std::string& circleOf(std::size_t peer) const { return circles_[peer]; }
    [[nodiscard]] bool isNear(std::size_t peer) const {
        return peer == self_ || (!circles_[peer].empty() && circles_[peer] == circles_[self_]);
    }
    /// Some node that is not known to be away has failed to answer.
    [[nodiscard]] bool isPartial() const { return partial_; }

    /// The certificate of the camera's that signed it, if one did.
    std::optional<Certificate> signerOf(const SignedHeader& header);

private:
    struct Line {
        std::optional<Endpoint> address;
        std::unique_ptr<LinePool::Line> open;
        std::deque<OnAnswer> awaited;
    };

    void askAll(TimeRange range,
                const std::function<void(std::size_t, const proto::Listing&)>& take,
                std::function<void()> done);
    void take(std::size_t peer, const proto::Listing& listing);
    void lose(std::size_t peer);

    Strand& strand_;
    LinePool& pool_;
    CameraId camera_;
    std::size_t holders_;
    std::size_t self_ = 0;
    std::vector<PeerStock> stocks_;
    std::vector<std::string> circles_;
    std::deque<Line> lines_;
    bool partial_ = false;
    Verifier verifier_;
    Lifetime lifetime_;
};

} // namespace centipede
