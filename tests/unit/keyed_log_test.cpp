#include "core/base/log.hpp"
#include "core/simulation/memory_disk.hpp"
#include "core/store/keyed_log.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class KeyedLogTest : public QObject {
    Q_OBJECT

    using Values = std::map<std::string, std::string>;

    static KeyedLog openOn(MemoryDisk& disk) {
        return must(KeyedLog::open(disk, "records", {"site", "node"}));
    }

    static Values valuesIn(KeyedLog& log) {
        Values values;
        for (const auto& [key, bytes] : log.list("")) {
            values[key] = must(log.get(key));
        }
        return values;
    }

    static void syncAndSalvage(KeyedLog& log) {
        while (const std::optional<FileNumber> file = must(log.salvage())) {
            must(log.takeSyncJob()());
            must(log.drop(*file));
        }
        must(log.takeSyncJob()());
    }

    static std::string* fileHaving(const MemoryDisk& disk, std::string_view text) {
        for (const auto& [name, content] : disk.files) {
            if (content->bytes.contains(text)) {
                return &content->bytes;
            }
        }
        return nullptr;
    }

private Q_SLOTS:
    void initTestCase() { setLogLevel(LogLevel::Off); }

    void aTornTailLosesOnlyWhatWasNotSynced() {
        for (std::uint64_t seed = 1; seed <= 50; ++seed) {
            MemoryDisk disk;
            KeyedLog log = openOn(disk);
            must(log.put("kept", "old"));
            must(log.put("kept", "new"));
            must(log.put("erased", "value"));
            must(log.erase("erased"));
            must(log.takeSyncJob()());
            const std::string late(3000, 'x');
            must(log.put("late", late));
            must(log.put("kept", late));
            SeededRandom tearing(seed);
            disk.cutPower(&tearing);

            log = openOn(disk);
            Values expected{{"kept", "new"}, {"after", "value"}};
            if (must(log.get("kept")) == late) {
                expected["kept"] = late;
            }
            if (log.contains("late")) {
                expected["late"] = late;
            }
            must(log.put("after", "value"));
            must(log.takeSyncJob()());
            disk.cutPower();
            log = openOn(disk);
            QVERIFY(valuesIn(log) == expected);
        }
    }

    void salvagingBoundsTheRoomAndBringsNothingBack() {
        MemoryDisk disk;
        KeyedLog log = openOn(disk);
        SeededRandom random(1);
        Values expected;
        for (int step = 1; step <= 2000; ++step) {
            const std::string key = std::to_string(random.below(20));
            if (random.chance(0.3)) {
                expected.erase(key);
                must(log.erase(key));
            } else {
                must(log.put(key, expected[key] = std::to_string(step) + std::string(5000, '.')));
            }
            syncAndSalvage(log);
            QCOMPARE_LT(disk.usedBytes(), 500'000U);
            if (step % 100 == 0) {
                disk.cutPower();
                log = openOn(disk);
                QVERIFY(valuesIn(log) == expected);
            }
        }
    }

    void purgingTakesWhatIsErasedOffTheDisk() {
        MemoryDisk disk;
        KeyedLog log = openOn(disk);
        must(log.put("a", "a key share"));
        must(log.put("b", "another"));
        must(log.erase("a"));
        syncAndSalvage(log);
        QVERIFY(fileHaving(disk, "a key share") != nullptr);
        log.purge();
        syncAndSalvage(log);
        QVERIFY(fileHaving(disk, "a key share") == nullptr);
        QVERIFY(valuesIn(log) == (Values{{"b", "another"}}));
    }

    void aDamagedValueIsMissingAndCanBePutAgain() {
        MemoryDisk disk;
        KeyedLog log = openOn(disk);
        must(log.put("a", "fragile"));
        must(log.put("b", "sound"));
        must(log.takeSyncJob()());
        std::string& bytes = *fileHaving(disk, "fragile");
        bytes[bytes.find("fragile")] ^= 1;
        QVERIFY(!log.get("a") && !log.contains("a"));
        must(log.put("a", "mended"));
        must(log.takeSyncJob()());
        log = openOn(disk);
        QVERIFY(valuesIn(log) == (Values{{"a", "mended"}, {"b", "sound"}}));
    }
};

const Registration<KeyedLogTest> keyedLogTest("keyed_log");

} // namespace centipede::test

#include "keyed_log_test.moc"
