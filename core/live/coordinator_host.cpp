#include "core/live/coordinator_host.hpp"

#include "core/base/log.hpp"
#include "core/crypto/key_files.hpp"
#include "core/proto/catalog.pb.h"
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
    CENTIPEDE_TRY(seated_, SeatedCoordinator::start(
                               {.strand = *member_.strand,
                                .transport = *member_.transport,
                                .own = *catalog_,
                                .settings = settings,
                                .address = site.address,
                                .founder = founder,
                                .standbys = folder_.standbys(),
                                .onStandbys = std::bind_front(&LiveFolder::saveStandbys, folder_)},
                               rebuild));
    runOn(*member_.strand, [this] {
        timer_.emplace(*member_.strand);
        noted_ = folder_.directory();
        noteDirectory();
    });
    return {};
}

void CoordinatorHost::noteDirectory() {
    const Coordinator* serving = seated_->serving();
    // What was known stays, since a catalog that is being rebuilt knows less.
    std::map<CameraId, Endpoint> known = serving != nullptr ? serving->directory() : noted_;
    known.insert(noted_.begin(), noted_.end());
    if (known != noted_ && folder_.saveDirectory(known)) {
        noted_ = std::move(known);
    }
    timer_->start(1s, [this] { noteDirectory(); });
}

CoordinatorHost::~CoordinatorHost() {
    if (seated_) {
        runOn(*member_.strand, [this] { timer_.reset(); });
    }
}

} // namespace centipede
