// The part of a SiteHost that starts its coordinators, and moves their catalog to replicas.

#include "core/emulation/site_host.hpp"

#include "core/base/child_process.hpp"
#include "core/base/log.hpp"
#include "core/crypto/key_files.hpp"
#include "core/live/replicas.hpp"

namespace centipede {
namespace {

constexpr std::size_t replicatedCoordinators = 3;
constexpr std::size_t mostAllowedReplicas = 1000;

Result<std::unique_ptr<Catalog>> openCatalog(const SiteFolder& folder, const Fleet& fleet,
                                             bool recording) {
    if (recording) {
        return openSqliteCatalog(folder.catalog());
    }
    auto catalog = pathExists(folder.catalog())
                       ? openSqliteCatalog(folder.catalog())
                       : fail(Fault::NotFound, "{} is missing", folder.catalog().native());
    const auto records =
        catalog.and_then([&](auto& opened) { return checkCatalog(*opened, fleet); });
    if (records) {
        return catalog;
    }
    log(LogLevel::Warning, "{}; asking every node instead", records.error().message);
    return openTemporaryCatalog();
}

} // namespace

Status SiteHost::addCoordinator(std::unique_ptr<Catalog> catalog) {
    CENTIPEDE_TRY(const Credentials credentials, folder_.coordinatorCredentials());
    CENTIPEDE_TRY(Credentials authority, loadCredentials(folder_.keys(), nameOf(Role::Authority)));
    const LiveSettings live{.name = config_.name,
                            .authority = std::move(authority),
                            .founder = access_->credentials.key.publicKey(),
                            .random = &secureRandom(),
                            .policy = options_.policy,
                            .emulated = true,
                            .heals = options_.heals};
    const auto plan = options_.pace || options_.heals ? std::optional(config_.plan) : std::nullopt;
    CENTIPEDE_TRY(auto made,
                  EmulatedCoordinator::start(
                      runtime_, credentials, std::move(catalog),
                      {.fleet = config_.fleet,
                       .plan = plan,
                       .readers = {access_->key.publicKey()},
                       .keepFor = config_.keepFor,
                       .listenOn = {.host = emulatedHost, .port = 0},
                       .schedule = config_.schedule,
                       .live = live},
                      options_.replicas > 0 ? std::optional(access_->credentials) : std::nullopt));
    {
        const std::scoped_lock lock(directoryMutex_);
        directory_.emplace_back(made->endpoint());
    }
    coordinators_.push_back(std::move(made));
    return {};
}

Status SiteHost::startCoordinator() {
    if (options_.replicas > 0 && !findProgram("etcd")) {
        return fail(Fault::NotFound,
                    "replicas need etcd, which is not installed. It is in Debian's etcd-server");
    }
    CENTIPEDE_TRY(ReaderAccess access, folder_.readerAccess({}));
    access_ = std::make_unique<ReaderAccess>(std::move(access));
    CENTIPEDE_TRY(auto catalog,
                  openCatalog(folder_, config_.fleet, options_.pace.has_value() || options_.heals));
    if (options_.heals && !options_.pace) {
        CENTIPEDE_TRY(const Catalog::Entries placed, catalog->list("placement/"));
        CENTIPEDE_CHECK(placed.empty() ? markForRecovery(*catalog) : Status());
    }
    CENTIPEDE_CHECK(addCoordinator(std::move(catalog)));
    access_->coordinator = coordinators_.front()->endpoint();
    return {};
}

Status SiteHost::replicate(const Progress& progress) {
    CENTIPEDE_TRY(const auto client, SiteClient::make(access_->credentials, access_->coordinator));
    std::vector<std::string> allowed;
    for (const Camera& node : config_.fleet) {
        if (node.post == Post::None && node.holds && allowed.size() < mostAllowedReplicas) {
            allowed.push_back(node.id.text());
        }
    }
    if (allowed.size() < options_.replicas) {
        return fail(Fault::BadInput, "{} replicas need as many nodes, and the site has {}",
                    options_.replicas, allowed.size());
    }
    CENTIPEDE_CHECK(replicateOn(*client, allowed, options_.replicas, progress));
    CENTIPEDE_TRY(const auto first, openSqliteCatalog(folder_.catalog()));
    CENTIPEDE_TRY(const Catalog::Entries entries, first->list(""));
    while (coordinators_.size() < replicatedCoordinators) {
        CENTIPEDE_TRY(auto copy, openTemporaryCatalog());
        CENTIPEDE_CHECK(copy->put(entries));
        CENTIPEDE_CHECK(addCoordinator(std::move(copy)));
    }
    for (const auto& coordinator : coordinators_) {
        access_->standbys.push_back(coordinator->endpoint());
    }
    CENTIPEDE_TRY(const bool present, pollUntil(30s, [&]() -> Result<bool> {
                      CENTIPEDE_CHECK(progress.step("Starting the other coordinators", 0, 1));
                      const Result<proto::Answer> answer = client->ask({}, progress.stop);
                      return answer &&
                             std::cmp_equal(answer->overview().replication().present_size(),
                                            replicatedCoordinators);
                  }));
    return present ? Status() : fail(Fault::Io, "the other coordinators did not join");
}

EmulatedCoordinator& SiteHost::leader() const {
    const auto serving =
        std::ranges::find_if(coordinators_, [](const auto& each) { return each->isServing(); });
    if (serving != coordinators_.end()) {
        lastLeader_ = static_cast<std::size_t>(serving - coordinators_.begin());
    }
    return *coordinators_[lastLeader_];
}

Status SiteHost::setCoordinatorsRunning(bool running, const std::set<Endpoint>& stopped) {
    for (const auto& coordinator : coordinators_) {
        CENTIPEDE_CHECK(
            coordinator->setRunning(running && !stopped.contains(coordinator->endpoint())));
    }
    return {};
}

} // namespace centipede
