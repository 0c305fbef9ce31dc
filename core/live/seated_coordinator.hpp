// A coordinator that runs whenever its seat says so, with the two threads that tend the seat. Its
// calls wait for its strand.
#pragma once

#include "core/coordinator/coordinator.hpp"

#include <thread>

namespace centipede {

class Seat;

class SeatedCoordinator {
public:
    /// What it refers to must outlive it.
    struct Surroundings {
        Strand& strand;
        Transport& transport;
        Catalog& own;
        /// With live settings.
        CoordinatorSettings settings;
        Endpoint address;
        Credentials founder;
        std::vector<Endpoint> standbys;
        /// Told the site's coordinators at first, and again until it has taken each change. May be
        /// empty.
        std::function<Status(const std::vector<Endpoint>&)> onStandbys;
    };

    /// `rebuild` gives up the catalog's replicas, and gathers it from the nodes.
    static Result<std::unique_ptr<SeatedCoordinator>> start(Surroundings around,
                                                            bool rebuild = false);

    /// Use `start`.
    explicit SeatedCoordinator(Surroundings around);
    SeatedCoordinator(const SeatedCoordinator&) = delete;
    SeatedCoordinator& operator=(const SeatedCoordinator&) = delete;
    /// Saves, and lets another lead at once.
    ~SeatedCoordinator();

    /// Stops for good with no word to anyone, so its lease has to run out.
    void cutPower();
    /// On its strand only. Null while it stands by.
    [[nodiscard]] Coordinator* serving() const { return coordinator_.get(); }

private:
    Status serve(Catalog& catalog, Tenure tenure);
    void stopServing(bool saving);
    Status tellStandbys();
    void tend(const std::stop_token& stop);
    void stopThreads();

    Surroundings around_;
    /// Only the strand touches these two.
    std::unique_ptr<Coordinator> coordinator_;
    bool powerless_ = false;
    std::unique_ptr<Seat> seat_;
    std::optional<std::vector<Endpoint>> told_;
    std::stop_source closing_;
    std::jthread tending_;
    std::jthread campaigning_;
};

} // namespace centipede
