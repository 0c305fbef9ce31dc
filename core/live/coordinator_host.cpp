#include "core/live/coordinator_host.hpp"

#include "core/base/log.hpp"
#include "core/base/parallel.hpp"
#include "core/crypto/key_files.hpp"
#include "core/live/client.hpp"
#include "core/live/replicas.hpp"
#include "core/live/seat.hpp"
#include "core/node/messages.hpp"

#include "core/site/site_folder.hpp"

namespace centipede {
namespace {

Result<std::unique_ptr<Catalog>> openOrReplaceCatalog(const Path& file) {
    auto catalog = openSqliteCatalog(file);
    const Result<Catalog::Entries> entries = catalog.and_then([](auto& opened) {
        return checkCatalog(*opened, {}).and_then([&] { return opened->list(""); });
    });
    if (!entries && entries.error().fault != Fault::Corrupt) {
        return std::unexpected(entries.error());
    }
    if (!entries) {
        const std::string aside =
            fmt::format("{}.damaged-{}", file.native(), systemTime().time_since_epoch() / 1s);
        log(LogLevel::Warning, "{}. It is kept as {}", entries.error().message, aside);
        catalog = nullptr;
        for (const char* suffix : {"", "-wal", "-shm"}) {
            CENTIPEDE_CHECK(pathExists(file.native() + suffix)
                                ? renamePath(file.native() + suffix, aside + suffix)
                                : Status());
        }
        CENTIPEDE_TRY(catalog, openSqliteCatalog(file));
    }
    if (!entries || entries->empty()) {
        log(LogLevel::Info, "the catalog is empty, and is to be rebuilt");
        CENTIPEDE_CHECK(markForRecovery(**catalog));
    }
    return catalog;
}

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

CoordinatorHost::CoordinatorHost(LiveFolder folder, Descriptor lock)
    : folder_(std::move(folder)), lock_(std::move(lock)) {}

Result<std::unique_ptr<CoordinatorHost>> CoordinatorHost::start(const LiveFolder& folder,
                                                                bool rebuild) {
    CENTIPEDE_TRY(const LiveSite site, folder.loadHome());
    CENTIPEDE_TRY(Descriptor lock, SiteFolder(folder.root()).lock());
    auto host = std::make_unique<CoordinatorHost>(folder, std::move(lock));
    CENTIPEDE_CHECK(host->run(site, rebuild).transform_error([](Error why) {
        return Error{why.fault == Fault::Unavailable ? Fault::Io : why.fault,
                     std::move(why.message)};
    }));
    return host;
}

Status CoordinatorHost::run(const LiveSite& site, bool rebuild) {
    CENTIPEDE_CHECK(allowOpenFiles(256));
    CENTIPEDE_TRY(const Credentials authority,
                  loadCredentials(folder_.keys(), nameOf(Role::Authority)));
    CENTIPEDE_TRY(const Credentials own,
                  loadCredentials(folder_.keys(), nameOf(Role::Coordinator)));
    CENTIPEDE_TRY(const Credentials founder,
                  loadCredentials(folder_.keys(), nameOf(Role::Operator)));
    CENTIPEDE_TRY(catalog_, openOrReplaceCatalog(folder_.catalog()));
    CENTIPEDE_TRY(member_, runtime_.join(own));
    const auto onAlert = [this, name = site.name](const std::string& address,
                                                  const proto::Alert& alert) {
        webhook_.post(address, alertAsJson(name, alert));
    };
    const CoordinatorSettings settings{.readers = {site.readingKey},
                                       .listenOn = *site.listen,
                                       .live = LiveSettings{.name = site.name,
                                                            .authority = authority,
                                                            .founder = founder.key.publicKey(),
                                                            .random = &secureRandom(),
                                                            .onAlert = onAlert}};
    seat_ = std::make_unique<Seat>(Seat::Surroundings{
        .own = *catalog_,
        .authority = authority.key,
        .address = site.address,
        .founder = founder.key.publicKey(),
        .standbys = folder_.standbys(),
        .now = steadyTime,
        .openEnsemble = std::bind_front(reachReplicas, authority.key),
        .start =
            [this, settings](Catalog& catalog, Tenure tenure) {
                CoordinatorSettings whole = settings;
                whole.live->tenure = std::move(tenure);
                return startCoordinator(catalog, std::move(whole));
            },
        .stop = std::bind_front(&CoordinatorHost::stopCoordinator, this),
        .askLeader = std::bind_front(askLeader, founder, site.address, closing_.get_token())});
    CENTIPEDE_CHECK(rebuild ? seat_->abandonReplicas() : Status());
    CENTIPEDE_CHECK(seat_->recall());
    CENTIPEDE_CHECK(folder_.saveStandbys(coordinatorsIn(seat_->known())));
    if (rebuild || catalogHomeOf(seat_->known(), site.address) == CatalogHome::Here) {
        CENTIPEDE_CHECK(seat_->tend());
    }
    tending_ = std::jthread([this] { tend(closing_.get_token()); });
    campaigning_ = std::jthread([this, stop = closing_.get_token()] {
        for (; !stop.stop_requested(); waitForStop(stop, Election::betweenSteps)) {
            seat_->campaign();
        }
    });
    return {};
}

void CoordinatorHost::tend(const std::stop_token& stop) {
    std::string said;
    std::vector<Endpoint> standbys = folder_.standbys();
    while (!stop.stop_requested()) {
        const Status tended = seat_->tend();
        if (const std::string now = tended ? "" : tended.error().message;
            std::exchange(said, now) != now && !tended) {
            log(LogLevel::Warning, "this coordinator waits: {}", now);
        }
        if (auto now = coordinatorsIn(seat_->known());
            now != standbys && folder_.saveStandbys(now)) {
            standbys = std::move(now);
        }
        waitForStop(stop, Seat::betweenTendings);
    }
}

Status CoordinatorHost::startCoordinator(Catalog& catalog, CoordinatorSettings settings) {
    Status started;
    runOn(*member_.strand, [&] {
        started =
            Coordinator::start(*member_.strand, *member_.transport, catalog, std::move(settings))
                .transform([this](auto made) {
                    coordinator_ = std::move(made);
                    timer_.emplace(*member_.strand);
                    noted_ = folder_.directory();
                    noteDirectory();
                });
    });
    return started;
}

void CoordinatorHost::stopCoordinator(bool saving) {
    runOn(*member_.strand, [&] {
        if (const Status saved = saving ? coordinator_->save() : Status(); !saved) {
            log(LogLevel::Warning, "{}", saved.error().message);
        }
        timer_.reset();
        coordinator_.reset();
    });
}

void CoordinatorHost::noteDirectory() {
    // What was known stays, since a catalog that is being rebuilt knows less.
    std::map<CameraId, Endpoint> known = coordinator_->directory();
    known.insert(noted_.begin(), noted_.end());
    if (known != noted_ && folder_.saveDirectory(known)) {
        noted_ = std::move(known);
    }
    timer_->start(1s, [this] { noteDirectory(); });
}

CoordinatorHost::~CoordinatorHost() {
    closing_.request_stop();
    tending_ = {};
    campaigning_ = {};
    if (seat_) {
        seat_->leave();
    }
}

} // namespace centipede
