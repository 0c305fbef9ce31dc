#include "core/proto/wire.pb.h"
#include "core/simulation/memory_disk.hpp"
#include "core/store/shard_store.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/property.hpp"
#include "tests/support/testing.hpp"

#include <ranges>

namespace centipede::test {

namespace {

/// One camera's parts on a card whose files take about twenty shards each.
struct IndexedCard {
    static constexpr Allowance allowance{.quotaBytes = 1000 * mebibyte, .fileBytes = 40'000};

    IndexedCard(const SealingCamera& from, const std::vector<SealedPart>& sealed)
        : camera(from), parts(sealed) {}

    void put(std::size_t part) {
        must(store.put(parts[part].shard(1), camera.credentials.certificate, allowance,
                       parts[part].header->time.to));
        held.emplace(part, 1);
    }

    void mend(std::size_t part, std::size_t index) {
        must(store.mend(parts[part].shard(index), camera.credentials.certificate, allowance,
                        latestTime));
        held[part] = index;
    }

    void sync() {
        must(store.takeSyncJob()());
        store.noteSynced();
    }

    void fill(std::size_t count) {
        for (std::size_t part = 0; part < count; ++part) {
            put(part);
            sync();
        }
    }

    void reopen() { store = must(ShardStore::open(disk, {"site", "holder"})); }

    [[nodiscard]] std::vector<std::string> indexes() const {
        std::vector<std::string> names;
        std::ranges::copy_if(disk.files | std::views::keys, std::back_inserter(names),
                             [](const std::string& name) { return name.ends_with(".idx"); });
        return names;
    }

    /// Which shard of each part it gives.
    std::map<std::size_t, std::size_t> served() {
        std::map<std::size_t, std::size_t> indexes;
        for (const Shard& shard :
             store.fetch(id, parts[0].header->run, 0, maxSequence, maxFrameBytes).shards) {
            indexes.emplace(shard.header->sequence, shard.isIntact() ? shard.index : 99);
        }
        return indexes;
    }

    std::map<std::size_t, std::size_t> listed(TimeRange range) {
        std::map<std::size_t, std::size_t> indexes;
        for (const HeldStretch& stretch : store.list(id, range)) {
            for (Sequence part = stretch.first; part <= stretch.last; ++part) {
                indexes.emplace(part, stretch.index);
            }
        }
        return indexes;
    }

    proto::Sketched sketch(TimeRange window) {
        proto::Sketched sketched;
        store.sketch(id, window, 10, sketched);
        return sketched;
    }

    const SealingCamera& camera;
    const std::vector<SealedPart>& parts;
    CameraId id{"c0"};
    MemoryDisk disk;
    ShardStore store = must(ShardStore::open(disk, {"site", "holder"}));
    std::map<std::size_t, std::size_t> held;
};

} // namespace

class StoreIndexTest : public QObject {
    Q_OBJECT

    [[nodiscard]] WallTime endOf(std::size_t part) const { return parts_[part].header->time.to; }

    /// One of the things that happen to a card.
    static void disturb(IndexedCard& card, SeededRandom& random) {
        const std::size_t first = random.below(150);
        const std::size_t count = random.below(50);
        const std::size_t kind = random.below(6);
        for (std::size_t step = 0; step < count && kind < 3; ++step) {
            if (kind == 2) {
                card.mend(first + step, 2);
            } else {
                card.put(kind == 0 ? first + step : first + count - step);
            }
        }
        card.sync();
        if (const auto names = card.indexes(); kind == 3 && !names.empty()) {
            std::string& bytes = card.disk.files[names[random.below(names.size())]]->bytes;
            if (!bytes.empty()) {
                bytes[bytes.size() - 1 - random.below(std::min(bytes.size(), 20 * count + 1))] ^= 1;
            }
        } else if (kind >= 4) {
            card.disk.cutPower(kind == 4 ? &random : nullptr);
            card.reopen();
        }
    }

    SealingCamera camera_;
    std::vector<SealedPart> parts_;

private Q_SLOTS:
    void initTestCase() {
        while (parts_.size() < 12'000) {
            parts_.push_back(camera_.next());
        }
    }

    void itsAnswersDoNotDependOnItsIndexes() {
        std::size_t indexed = 0;
        QVERIFY(holds([&](std::uint64_t seed) {
            SeededRandom random(seed);
            IndexedCard card(camera_, parts_);
            card.put(0);
            card.put(201);
            for (int step = 0; step < 12; ++step) {
                disturb(card, random);
                const std::size_t from = random.below(200);
                const std::size_t to = from + random.below(200 - from);
                const auto after = card.held.upper_bound(to);
                const auto ends =
                    card.store.survey(card.id, {endOf(from) - 1ms, endOf(to) + 1ms}, 0);
                RC_ASSERT(ends.headers.at(0)->sequence ==
                          std::prev(card.held.upper_bound(from))->first);
                RC_ASSERT(ends.headers.at(1)->sequence == after->first);
                // Up to a minute after the range is left out.
                std::map wanted(card.held.lower_bound(from), card.held.lower_bound(to));
                wanted.insert(card.held.lower_bound(to + 120), card.held.end());
                RC_ASSERT(card.listed({endOf(from), endOf(to)}) == wanted);
                RC_ASSERT(card.served() == card.held);
            }
            indexed += card.indexes().size();
        }));
        QCOMPARE_GT(indexed, 300U);
    }

    void aStartReadsNoFinishedFile() {
        IndexedCard card(camera_, parts_);
        card.fill(1000);
        const std::uint64_t bytes = card.store.heldBytes();
        card.disk.reads = 0;
        card.reopen();
        QCOMPARE_LT(card.disk.reads, 200U);
        QCOMPARE(card.store.heldBytes(), bytes);
        QCOMPARE(card.store.certificatesOf(card.id).size(), 1U);
        QCOMPARE(card.store.lastReceived(), endOf(999));
        card.disk.reads = 0;
        QCOMPARE(card.listed({}), card.held);
        QCOMPARE(card.disk.reads, 0U);
        QCOMPARE(card.served(), card.held);
        VERIFY_FAILS(ShardStore::open(card.disk, {"site", "other"}), "belongs to node \"holder\"");
    }

    void anIndexWaitsForTheSyncOfWhatReplacesItsShards() {
        IndexedCard card(camera_, parts_);
        for (std::size_t part = 0; part < 60; ++part) {
            card.put(part);
        }
        const SyncJob earlier = card.store.takeSyncJob();
        card.mend(5, 2);
        must(earlier());
        card.store.noteSynced();
        for (const std::string& name : card.indexes()) {
            must(must(card.disk.open(name))->sync());
        }
        card.disk.cutPower();
        card.reopen();
        QCOMPARE(card.served().size(), 60U);
    }

    void aShardIsMendedWhenItsKeyAndItsIndexAreBothDamaged() {
        IndexedCard card(camera_, parts_);
        card.fill(60);
        card.reopen();
        std::string& log = card.disk.files.at("held-00000001.log")->bytes;
        log[log.find(parts_[7].header.encoded())] ^= 1;
        card.disk.files.at("index-00000001.idx")->bytes.back() ^= 1;
        card.store.scrub(mebibyte);
        QCOMPARE(card.store.damagedShards(), 1U);
        QVERIFY(!card.listed({}).contains(7));
        card.mend(7, 1);
        card.sync();
        card.reopen();
        QCOMPARE(card.served(), card.held);
    }

    void anIndexGoesWithItsFile() {
        IndexedCard card(camera_, parts_);
        card.fill(100);
        QVERIFY(card.disk.files.erase("held-00000002.log") == 1);
        card.reopen();
        QVERIFY(!card.disk.files.contains("index-00000002.idx"));
        QVERIFY(card.disk.files.contains("index-00000003.idx"));
        must(card.store.expire(latestTime, 1s));
        QVERIFY(card.disk.files.empty());
    }

    void aLongTimelineIsDrawnFromAverages() {
        IndexedCard card(camera_, parts_);
        card.fill(parts_.size());
        const float usual = card.sketch({endOf(1000), endOf(2000)}).activity(5);
        card.disk.reads = 0;
        const proto::Sketched whole = card.sketch({endOf(10) - 1ms, endOf(11'900) - 1ms});
        QCOMPARE_LT(card.disk.reads, 20U);
        QCOMPARE(whole.stretches_size(), 1);
        QCOMPARE(whole.stretches(0).first(), 10U);
        QCOMPARE(whole.stretches(0).last(), 11'900U);
        QCOMPARE_LT(std::abs(whole.activity(5) / usual - 1), 0.1);
    }
};

const Registration<StoreIndexTest> storeIndexTest("store_index");

} // namespace centipede::test

#include "store_index_test.moc"
