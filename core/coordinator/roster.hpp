// All that the coordinator knows of a site, and its place in the catalog. docs/formats.md lists the
// keys. Only this folder and those in it include this.
#pragma once

#include "core/coordinator/audit_trail.hpp"
#include "core/coordinator/coordinator.hpp"
#include "core/coordinator/neighbourhoods.hpp"
#include "core/net/server.hpp"
#include "core/proto/wire.pb.h"

#include <deque>

namespace centipede {

/// What the catalog keeps of a camera or a storage node.
struct CameraRecord {
    Camera camera;
    std::optional<Endpoint> address;
    std::optional<ChainHead> head;
    std::optional<WallTime> firstRecorded;
    /// Unset on an emulated site, where any certificate in its name will do.
    std::optional<PublicKey> key;
    /// An administrator has fixed its position.
    bool pinned = false;
    /// Empty until it has reported.
    std::string relayKey;

    bool operator==(const CameraRecord&) const = default;
};

/// Where a camera's shards are, and its own room for others'.
struct Placed : Placement {
    /// Earlier holders, until their successors have everything.
    std::vector<std::size_t> formers;
    /// They hold reserve shards, numbered on from the holders'.
    std::vector<std::size_t> guards;
    std::size_t slots = 0;
    /// Over every code that it has used.
    std::size_t leastK = 0;
    std::size_t mostK = 0;
    WallTime began;

    /// It has a code, and all the holders for it.
    [[nodiscard]] bool isComplete() const { return code.n > 0 && holders.size() == code.n; }
    /// Its holders, its guards and its former holders.
    [[nodiscard]] std::vector<std::size_t> everyNode() const;
    bool operator==(const Placed&) const = default;
};

/// Nodes that are all that hold some part.
struct KeeperSet {
    std::vector<std::size_t> nodes;
    std::size_t k = 0;
    /// As in `Keepers`.
    Code code;
    std::vector<std::size_t> shards;

    auto operator<=>(const KeeperSet&) const = default;
};

/// What a holder last found of one camera's footage, with the nodes that it names looked up.
struct Findings {
    Epoch epoch = 0;
    std::optional<WallTime> completeTo;
    std::uint64_t heldBytes = 0;
    std::uint64_t missingParts = 0;
    std::uint64_t lostParts = 0;
    std::vector<KeeperSet> keepers;
};

/// What is known of a node only while the coordinator runs.
struct Presence {
    std::optional<SteadyTime> lastHeard;
    std::optional<Server::ClientId> client;
    /// That it last reported with.
    PublicKey key{};
    CameraHealth reported;
    proto::Condition condition;
    Epoch epoch = 0;
    /// When it first said that it sends to its present holders.
    std::optional<WallTime> switched;
    /// By camera.
    std::map<std::size_t, Findings> stocks;
    /// How often those have been replaced.
    std::uint64_t stocksHeard = 0;
    /// Unset until it has been tried at its present address.
    std::optional<bool> reachable;
    /// Other nodes are told not to wait for it.
    bool away = false;
    /// Of the latest word that relays have brought, since it last reported.
    std::optional<WallTime> relayed;
};

struct Enrolled {
    CameraRecord record;
    Placed placed;
    Presence presence;
    /// The cameras of which it is a holder, a guard or a former holder.
    std::vector<std::size_t> owners;

    [[nodiscard]] const CameraId& id() const { return record.camera.id; }
};

class Roster {
public:
    Roster(Strand& strand, Catalog& catalog, CoordinatorSettings settings);

    /// Cameras that the catalog does not know are as the settings describe them.
    Status load();

    [[nodiscard]] std::optional<std::size_t> find(const std::string& id) const;
    /// Its index. It is saved with the next save.
    std::size_t add(CameraRecord record);
    void noteChanged(std::size_t node) { unsaved_.insert(node); }
    [[nodiscard]] bool hasUnsaved() const { return !unsaved_.empty(); }
    /// The changed records, and these entries, all or nothing.
    Status save(Catalog::Entries entries = {});
    /// Saves them before it uses them, since no node may act on what a restart would forget.
    Status place(const std::map<std::size_t, Placed>& placements, Epoch newEpoch);
    /// Signs and saves it under the next version, with these entries, and tells every node.
    Status amend(proto::Charter amended, Catalog::Entries entries = {});
    /// Takes it if the authority signed it and it is newer.
    Status adopt(const proto::SignedCharter& offered);
    Status endRecovery();

    [[nodiscard]] bool isEmulated() const { return !settings.live || settings.live->emulated; }
    [[nodiscard]] Duration uptime() const { return strand.now() - started_; }
    [[nodiscard]] bool isOnline(std::size_t node) const;
    /// Since it was last heard, or since the coordinator started.
    [[nodiscard]] Duration silence(std::size_t node) const;
    [[nodiscard]] bool isRevoked(const PublicKey& key) const { return revoked_.contains(key); }
    [[nodiscard]] bool isRevoked(std::size_t node) const;
    /// Or revoked.
    [[nodiscard]] bool isRetired(std::size_t node) const;
    [[nodiscard]] bool isArchive(std::size_t node) const;
    [[nodiscard]] bool isCarrier(std::size_t node) const;
    [[nodiscard]] Fleet fleet() const;
    /// Of the operator in any coordinator's home.
    [[nodiscard]] bool isFounder(const PublicKey& key) const;

    /// Those that must hear of a change to this node: its holders, its owners and their holders.
    void reassignAround(std::size_t node);
    void reassignAll();

    Strand& strand;
    Catalog& catalog;
    const CoordinatorSettings settings;
    std::deque<Enrolled> nodes;
    Epoch epoch = 0;
    proto::Charter charter;
    proto::SignedCharter signedCharter;
    Policy policy;
    std::string webhook;
    AuditTrail audit{strand, catalog};
    std::optional<TestPermit> test;
    bool healing = settings.live && settings.live->heals;
    bool recovering = false;
    proto::ReplicationHealth replication;
    proto::ArchivePlan archivePlan;
    proto::DriveHealth drive;
    /// For each node that is in a drawer of case files: the others that it shares any with.
    std::map<std::size_t, std::vector<proto::Peer>> drawerMates;
    /// Hides the names on access lists. Only with live settings.
    std::string listKey;
    /// It only saves work.
    mutable Neighbourhoods neighbourhoods;
    /// Opens what is relayed to any of the site's coordinators. Only with live settings.
    std::optional<ReadingKey> relayKey;
    /// An administrator wants another coordinator to lead.
    bool handingOver = false;
    /// When an operator last asked every holder to check everything.
    WallTime checked;
    /// The nodes whose assignment is out of date.
    std::set<std::size_t> toAssign;

private:
    Status loadPlacements();
    Status loadCharter();
    Status fillPosts();
    void useCharter(proto::Charter newer, proto::SignedCharter bytes);
    void indexOwners();
    void treat(Camera& camera) const;

    SteadyTime started_;
    std::map<CameraId, std::size_t> indexOf_;
    std::set<std::size_t> unsaved_;
    std::set<PublicKey> revoked_;
    std::set<std::string> retired_;
    std::map<std::string, proto::Treatment> treatments_;
};

void toMessage(const CameraRecord& record, proto::CameraRecord& message);
/// Over what `record` says already. The administrator's facts are taken only if it has a key.
void applyRecord(const proto::CameraRecord& message, CameraRecord& record);
void toMessage(const Roster& roster, const Placed& placed, proto::PlacementRecord& message);
/// Leaves out holders that the roster does not know.
Placed fromMessage(const Roster& roster, const proto::PlacementRecord& message);

/// Empty if there is none.
Result<std::string> readEntry(Catalog& catalog, const std::string& key);

} // namespace centipede
