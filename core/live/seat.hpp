// Decides when a home's coordinator runs, and on which catalog: its own, or the replicas' while it
// leads. Meanwhile it keeps its own as a copy of theirs. Its calls wait for the replicas.
#pragma once

#include "core/coordinator/coordinator.hpp"
#include "core/coordinator/fenced_catalog.hpp"
#include "core/proto/catalog.pb.h"

namespace centipede {

class Seat {
public:
    static constexpr Duration betweenTendings = 100ms;
    static constexpr Duration betweenCopies = 10s;

    struct Surroundings {
        Catalog& own;
        SigningKey authority;
        Endpoint address;
        PublicKey founder{};
        /// The site's coordinators, as last noted outside the catalog.
        std::vector<Endpoint> standbys;
        std::function<SteadyTime()> now;
        std::function<Result<std::shared_ptr<Ensemble>>(const proto::Replication&)> openEnsemble;
        std::function<Status(Catalog&, Tenure)> start;
        /// With `saving`, its catalog still takes writes.
        std::function<void(bool saving)> stop;
        /// Of whichever of these coordinators leads.
        std::function<Result<proto::Replication>(const proto::Replication&)> askLeader;
    };

    explicit Seat(Surroundings around) : around_(std::move(around)) {}

    /// Gives up the replicas, if the site has any, and takes what they can still tell. Call first.
    /// Refused while another coordinator leads.
    Status abandonReplicas();
    /// Brings `known` up to what its own catalog says. Tending does so too.
    Status recall();
    /// Call again and again, whether or not it fails. One thread at a time.
    Status tend();
    /// Likewise, from another thread, so that nothing delays the lease.
    void campaign();
    /// Once neither is called any more.
    void leave();

    [[nodiscard]] const proto::Replication& known() const { return known_; }

private:
    [[nodiscard]] bool isOver() const;

    Status join();
    void quit();
    Status copy();
    Status keepUp();
    Status standBy();
    Status askAround();
    bool isSuperseded();
    Status lead(const Term& term);
    Status start(Catalog& catalog);
    void stop();

    Surroundings around_;
    proto::Replication known_;
    bool recalled_ = false;
    bool abandoning_ = false;
    /// Its own catalog is lost, and another coordinator may have the site's.
    bool bereft_ = false;
    bool running_ = false;
    /// The site's catalog was this one's own until now, so it lacks nothing.
    bool wasSole_ = false;
    /// It has led since it last copied.
    bool behind_ = false;
    std::atomic<bool> standingDown_ = false;

    std::string joined_;
    std::shared_ptr<Ensemble> ensemble_;
    std::optional<Vault> vault_;
    std::atomic<std::shared_ptr<Election>> election_;
    std::unique_ptr<FencedCatalog> fenced_;
    std::string lastAudit_;
    SteadyTime nextCopy_;
    SteadyTime nextListing_;
    SteadyTime nextAsking_;
};

} // namespace centipede
