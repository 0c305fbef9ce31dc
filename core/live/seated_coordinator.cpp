#include "core/live/seated_coordinator.hpp"

#include "core/base/log.hpp"
#include "core/base/parallel.hpp"
#include "core/live/client.hpp"
#include "core/live/replicas.hpp"
#include "core/live/seat.hpp"
#include "core/node/messages.hpp"

namespace centipede {
namespace {

Result<proto::Replication> askLeader(const Credentials& founder, const Endpoint& own,
                                     const std::stop_token& stop, const proto::Replication& known) {
    std::vector<Endpoint> others = coordinatorsIn(known);
    std::erase(others, own);
    if (others.empty()) {
        return fail(Fault::NotFound, "there is no other coordinator");
    }
    CENTIPEDE_TRY(const auto client, SiteClient::make(founder, others.front(), others, 1s));
    CENTIPEDE_TRY(const proto::Answer answer, client->ask({}, stop));
    return answer.overview().charter().replication();
}

} // namespace

SeatedCoordinator::SeatedCoordinator(Surroundings around) : around_(std::move(around)) {
    const SigningKey& authority = around_.settings.live->authority.key;
    seat_ = std::make_unique<Seat>(
        Seat::Surroundings{.own = around_.own,
                           .authority = authority,
                           .address = around_.address,
                           .founder = around_.founder.key.publicKey(),
                           .standbys = around_.standbys,
                           .now = steadyTime,
                           .openEnsemble = std::bind_front(reachReplicas, authority),
                           .start = std::bind_front(&SeatedCoordinator::serve, this),
                           .stop = std::bind_front(&SeatedCoordinator::stopServing, this),
                           .askLeader = std::bind_front(askLeader, around_.founder, around_.address,
                                                        closing_.get_token())});
}

Result<std::unique_ptr<SeatedCoordinator>> SeatedCoordinator::start(Surroundings around,
                                                                    bool rebuild) {
    auto made = std::make_unique<SeatedCoordinator>(std::move(around));
    Seat& seat = *made->seat_;
    CENTIPEDE_CHECK(rebuild ? seat.abandonReplicas() : Status());
    CENTIPEDE_CHECK(seat.recall());
    CENTIPEDE_CHECK(made->tellStandbys());
    if (rebuild || catalogHomeOf(seat.known(), made->around_.address) == CatalogHome::Here) {
        CENTIPEDE_CHECK(seat.tend());
    }
    const std::stop_token stop = made->closing_.get_token();
    made->tending_ = std::jthread([self = made.get(), stop] { self->tend(stop); });
    made->campaigning_ = std::jthread([&seat, stop] {
        for (; !stop.stop_requested(); waitForStop(stop, Election::betweenSteps)) {
            seat.campaign();
        }
    });
    return made;
}

Status SeatedCoordinator::tellStandbys() {
    std::vector<Endpoint> now = coordinatorsIn(seat_->known());
    CENTIPEDE_CHECK(now != told_ && around_.onStandbys ? around_.onStandbys(now) : Status());
    told_ = std::move(now);
    return {};
}

void SeatedCoordinator::tend(const std::stop_token& stop) {
    for (std::string said; !stop.stop_requested(); waitForStop(stop, Seat::betweenTendings)) {
        const Status tended = seat_->tend();
        if (const std::string now = tended ? "" : tended.error().message;
            std::exchange(said, now) != now && !tended) {
            log(LogLevel::Warning, "this coordinator waits: {}", now);
        }
        std::ignore = tellStandbys();
    }
}

Status SeatedCoordinator::serve(Catalog& catalog, Tenure tenure) {
    CoordinatorSettings settings = around_.settings;
    settings.live->tenure = std::move(tenure);
    Status started = fail(Fault::Cancelled, "it has been stopped");
    runOn(around_.strand, [&] {
        if (!powerless_) {
            started =
                Coordinator::start(around_.strand, around_.transport, catalog, std::move(settings))
                    .transform([this](auto made) { coordinator_ = std::move(made); });
        }
    });
    return started;
}

void SeatedCoordinator::stopServing(bool saving) {
    runOn(around_.strand, [&] {
        if (const Status saved = saving && coordinator_ ? coordinator_->save() : Status(); !saved) {
            log(LogLevel::Warning, "{}", saved.error().message);
        }
        coordinator_.reset();
    });
}

void SeatedCoordinator::stopThreads() {
    closing_.request_stop();
    tending_ = {};
    campaigning_ = {};
}

void SeatedCoordinator::cutPower() {
    closing_.request_stop();
    runOn(around_.strand, [this] {
        powerless_ = true;
        coordinator_.reset();
    });
    stopThreads();
    seat_.reset();
}

SeatedCoordinator::~SeatedCoordinator() {
    stopThreads();
    if (seat_) {
        seat_->leave();
    }
}

} // namespace centipede
