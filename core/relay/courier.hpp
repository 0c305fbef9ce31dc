// A node's part in store-carry-forward: it sends bundles to those whom it cannot reach, and carries
// others'. With nothing to carry, and no one asking, it keeps no connection. docs/relays.md has the
// rules. Owned by one strand.
#pragma once

#include "core/relay/carried_store.hpp"
#include "core/relay/contact.hpp"
#include "core/relay/copy_learner.hpp"
#include "core/relay/ways.hpp"

namespace centipede {

class Courier {
public:
    struct Arrival {
        Certificate source;
        std::string payload;
    };
    /// Call once, with the reply, which may be empty. After an error the bundle will be brought
    /// again.
    using Conclude = std::function<void(Result<std::string>)>;
    /// Nothing if the receipt has none.
    using OnReply = std::function<void(const std::optional<std::string>&)>;
    using Answer = std::function<void(proto::Exchange)>;

    /// The first three must outlive it.
    struct Surroundings {
        Strand& strand;
        Transport& transport;
        Random& random;
        Credentials credentials;
        ReadingKey key;
        std::function<void(Arrival, Conclude)> onArrival;
        Contact::Dial dialCoordinator;
    };

    struct Terms {
        /// Those whom it may ask to carry for it.
        std::vector<Correspondent> peers;
        bool carrier = false;
        std::uint64_t roomBytes = 0;
        std::set<PublicKey> revoked;
    };

    Courier(Surroundings around, CarriedStore store);

    void setTerms(Terms terms);
    /// `onReply` is never called if its life runs out, if it is withdrawn, or after a restart.
    Result<BundleId> send(const Correspondent& to, std::string payload, Duration life,
                          OnReply onReply);
    /// Has its copies dropped.
    void withdraw(const BundleId& id);
    /// For the next few seconds it tries that node, and its peers unless that answers.
    void seek(const Correspondent& node);
    /// That peer gets a copy of all that this node sends there, wherever the ways lead.
    void setShelter(const CameraId& destination, const std::optional<CameraId>& peer);

    /// For a node in good standing. `answer` is called once.
    void receive(const Certificate& asker, proto::Exchange& question, Answer answer);

    [[nodiscard]] bool reaches(const CameraId& node) const;
    /// Every link of its best way is up.
    [[nodiscard]] bool hasWayTo(const CameraId& node) const;
    /// Of its peers: those in reach that stay where they are, and have room.
    [[nodiscard]] std::vector<Correspondent> possibleShelters() const;
    /// It seeks some node, for itself or for a neighbour.
    [[nodiscard]] bool isSeeking() const;
    [[nodiscard]] bool hasLeft(const BundleId& id);
    [[nodiscard]] std::uint64_t bytesForOthers() const { return store_.bytesBesides(self_); }
    [[nodiscard]] std::uint64_t diskBytes() const { return store_.diskBytes(); }
    [[nodiscard]] const CopyLearner& learner() const { return learner_; }

private:
    using Serial = CarriedStore::Serial;

    /// What a peer is to the bundles for one destination.
    struct Standing {
        bool direct = false;
        bool shelter = false;
        /// How many other first hops have better ways.
        std::size_t rank = mostCopies;

        bool operator==(const Standing&) const = default;
    };
    /// It has looked at every serial from `low` to `high`, for a peer in that role.
    struct Sweep {
        Standing role;
        Serial low = 0;
        Serial high = 0;
        SteadyTime began;
    };
    /// What lasts for one connection.
    struct Meeting {
        std::optional<std::string> sought;
        std::map<CameraId, Sweep> sweeps;
        std::set<Serial> wanted;
        /// The last question's offers, and then its bundles.
        std::vector<Serial> asked;
        std::size_t offers = 0;
        /// By source.
        std::map<CameraId, std::string> certificates;
    };
    struct Peer {
        std::unique_ptr<Contact> contact;
        std::optional<Endpoint> address;
        Meeting meeting;
        std::vector<Leg> told;
        /// Bundles that it has been given, and may drop.
        std::deque<BundleId> closed;
        SteadyTime nextAsk;
        Duration rest{};
        SteadyTime fullUntil;
        SteadyTime lastNeeded;
    };
    struct Seeking {
        std::optional<Endpoint> address;
        std::uint32_t tellings = 0;
        /// The peers are tried without waiting to see whether it answers.
        bool urgent = false;
    };
    struct Asker {
        proto::Exchange::Sought sought;
        SteadyTime heard;
        std::string ways;
        std::deque<BundleId> owed;
    };
    struct Sent {
        BundleKey key;
        SteadyTime at;
        CopyLearner::Draw draw;
        OnReply onReply;
    };
    struct Visit;

    static constexpr std::size_t mostSought = 64;
    static constexpr std::uint32_t mostTellings = 3;
    static constexpr std::size_t mostOffers = 256;

    // courier.cpp
    /// The strand's, but it never steps while there are bundles, which would end their lives.
    [[nodiscard]] WallTime wallTime() const { return origin_ + strand_.now().time_since_epoch(); }
    void followClock();
    void wake();
    void tick();
    void tidy();
    void gatherSought();
    Peer& peerFor(const CameraId& id, const std::optional<Endpoint>& address);
    void keepContacts();
    void findWays();
    [[nodiscard]] bool isCarrier(const CameraId& node) const;
    /// A receipt for a bundle that is not here is ignored.
    void take(const proto::Receipt& receipt, const CameraId& from);
    void addReceipts(std::deque<BundleId>& ids, proto::Exchange& exchange) const;
    void sync(std::function<void(bool synced)> done);

    // courier_asking.cpp
    void askIfDue(const CameraId& id, Peer& peer);
    [[nodiscard]] proto::Exchange::Sought soughtFrom(const CameraId& peer) const;
    [[nodiscard]] Standing roleOf(const CameraId& peer, const CameraId& destination) const;
    [[nodiscard]] std::size_t copiesOf(const Carried& bundle) const;
    [[nodiscard]] bool isFor(const Carried& bundle, const CameraId& peer, Standing role) const;
    void sweep(const CameraId& id, Peer& peer, const CameraId& destination,
               proto::Exchange& question);
    void addBundles(Peer& peer, proto::Exchange& question);
    void takeAnswer(const CameraId& id, const proto::Exchange* answer);
    void takeStance(const CameraId& id, Peer& peer, Serial serial, int stance);

    // courier_answers.cpp
    proto::Exchange::Stance stanceOn(const BundleId& id, const CameraId& asker,
                                     proto::Exchange& answer);
    proto::Exchange::Stance takeBundle(proto::Bundle& bundle, const Certificate& asker,
                                       const std::shared_ptr<Visit>& visit);
    proto::Exchange::Stance takeOwn(const BundleChecker::Checked& checked, proto::Bundle& bundle,
                                    const std::shared_ptr<Visit>& visit);
    void endStep(const std::shared_ptr<Visit>& visit);
    [[nodiscard]] proto::Exchange::Ways waysFor(const CameraId& id, const Asker& asker) const;

    Surroundings around_;
    Strand& strand_ = around_.strand;
    CameraId self_{around_.credentials.certificate.identity().name};
    std::string certificate_ = toString(around_.credentials.certificate.toDer());
    CarriedStore store_;
    WallTime origin_;
    bool anchored_ = false;
    Terms terms_;
    BundleChecker checker_{around_.credentials.authority};
    SeededRandom draws_;
    CopyLearner learner_;
    std::map<BundleId, Sent> sent_;
    std::map<CameraId, CameraId> shelters_;
    std::map<CameraId, std::pair<std::optional<Endpoint>, SteadyTime>> urgent_;
    std::map<CameraId, Seeking> sought_;
    /// To each of those.
    std::map<CameraId, std::vector<Way>> ways_;
    SteadyTime waysDue_;
    std::map<CameraId, Asker> askers_;
    /// Bundles that one asker is about to bring, or that are being taken in.
    std::map<BundleId, std::pair<CameraId, SteadyTime>> coming_;
    std::set<BundleId> arriving_;
    std::map<CameraId, Peer> peers_;
    Timer ticker_{strand_};
    Timer tidier_{strand_};
    Lifetime lifetime_;
};

} // namespace centipede
