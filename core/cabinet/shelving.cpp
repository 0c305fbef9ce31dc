#include "core/cabinet/shelving.hpp"

#include "core/base/log.hpp"

namespace centipede::drive {
namespace {

/// Well within the time that an answer may take.
constexpr Duration longestSettling = 4s;

std::optional<FileNumber> unlessFailed(const Result<std::optional<FileNumber>>& salvaged) {
    if (!salvaged) {
        log(LogLevel::Debug, "no room could be won back: {}", salvaged.error().message);
    }
    return salvaged.value_or(std::nullopt);
}

} // namespace

Result<Stores> Stores::open(Disk& disk, const LogOwner& owner) {
    std::unique_ptr<Disk> section = sectionOf(disk, "drive-");
    CENTIPEDE_TRY(ShardStore shards, ShardStore::open(*section, owner));
    CENTIPEDE_TRY(KeyedLog records, KeyedLog::open(*section, "records", owner));
    CENTIPEDE_TRY(KeyedLog mail, KeyedLog::open(*section, "mail", owner));
    return Stores{std::move(section), std::move(shards), std::move(records), std::move(mail)};
}

void Shelving::sync(Done done) {
    waiting_.push_back(done ? std::move(done) : [](const Status&) {});
    if (!cycling_) {
        cycle();
    }
}

void Shelving::settle(Done done) {
    struct Settling {
        Shelving& self;
        SteadyTime until;
        Done done;

        void operator()(const Status& synced) const {
            if (synced && self.salvaging_ && self.strand_.now() < until) {
                self.sync(*this);
            } else {
                done(synced);
            }
        }
    };
    sync(Settling{*this, strand_.now() + longestSettling, std::move(done)});
}

void Shelving::cycle() {
    cycling_ = true;
    covered_ = std::exchange(waiting_, {});
    const std::array salvaged{unlessFailed(stores_.shards.salvage(authority_, shardFileBytes)),
                              unlessFailed(stores_.records.salvage()),
                              unlessFailed(stores_.mail.salvage())};
    strand_.offload([jobs = std::array{stores_.shards.takeSyncJob(), stores_.records.takeSyncJob(),
                                       stores_.mail.takeSyncJob()},
                     then = lifetime_.guard([this, salvaged](const Status& synced) {
                         conclude(synced, salvaged);
                     })]() -> Task {
        return std::bind_front(then, jobs[0]().and_then(jobs[1]).and_then(jobs[2]));
    });
}

void Shelving::conclude(const Status& synced,
                        const std::array<std::optional<FileNumber>, 3>& salvaged) {
    Status outcome = synced.and_then([this] { return stores_.shards.checkWritable(); });
    if (outcome) {
        stores_.shards.noteSynced();
        const auto& [shards, records, mail] = salvaged;
        const std::array dropped{shards && stores_.shards.dropFile(*shards),
                                 records && stores_.records.drop(*records),
                                 mail && stores_.mail.drop(*mail)};
        salvaging_ = std::ranges::contains(dropped, true);
    } else {
        stores_.shards.refuseWrites(outcome.error());
        stores_.records.refuseWrites(outcome.error());
        stores_.mail.refuseWrites(outcome.error());
        salvaging_ = false;
    }
    for (const Done& done : std::exchange(covered_, {})) {
        done(outcome);
    }
    cycling_ = false;
    if (salvaging_ || !waiting_.empty()) {
        cycle();
    }
}

} // namespace centipede::drive
