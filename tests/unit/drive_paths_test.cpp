#include "core/drive/local_files.hpp"
#include "core/drive/paths.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

class DrivePathsTest : public QObject {
    Q_OBJECT

    static Result<proto::DriveRequest> changeOf(const std::vector<std::string>& words) {
        return drive::accessChangeIn(words);
    }

private Q_SLOTS:
    void aPathHasOneNormalForm() {
        for (const char* typed : {"案件/a b", "/案件/a b/", "//案件//a b"}) {
            QCOMPARE(must(drive::normalPath(typed)), "/案件/a b");
        }
        QCOMPARE(must(drive::normalPath("")), "/");
        QCOMPARE(drive::parentOf("/a/b"), "/a");
        QCOMPARE(drive::parentOf("/a"), "/");
        QCOMPARE(drive::parentOf("/"), "/");
        QCOMPARE(drive::leafOf("/a/b"), "b");
        QCOMPARE(drive::insideOf("/"), "/");
        QCOMPARE(drive::insideOf("/a"), "/a/");
    }

    void aPathCannotLeadElsewhereOrGrowWithoutLimit() {
        for (const char* typed : {"..", "/a/../b", "/a/./b", "/a/ /b"}) {
            VERIFY_FAILS(drive::normalPath(typed), "cannot be a name");
        }
        VERIFY_FAILS(drive::normalPath("/a\nb"), "not plain text");
        VERIFY_FAILS(drive::normalPath("/a\xff"), "not plain text");
        VERIFY_FAILS(drive::pathIn("/a", "b/c"), "no / in it");
        VERIFY_FAILS(drive::pathIn("/a", ""), "a name is needed");
        QVERIFY(drive::normalPath(std::string(drive::longestName, 'x')));
        QVERIFY(!drive::normalPath(std::string(drive::longestName + 1, 'x')));
        std::string deep = "/";
        for (std::size_t depth = 0; depth < drive::deepestPath; ++depth) {
            deep = must(drive::pathIn(deep, "d"));
        }
        VERIFY_FAILS(drive::pathIn(deep, "d"), "is deeper");
    }

    void aNormalPathIsStillOneWhenItIsAskedFor() {
        std::string typed;
        while (typed.size() < drive::longestPath) {
            typed += typed.size() % 200 == 199 ? '/' : 'x';
        }
        VERIFY_FAILS(drive::normalPath(typed), "a path has at most");
        typed.pop_back();
        QVERIFY(drive::normalPath(must(drive::normalPath(typed))));
    }

    void whatAKilledGetLeftGoesWithTheNextTry() {
        const Scratch folder;
        auto first = must(drive::TargetFile::create(folder / "clip"));
        VERIFY_FAILS(drive::TargetFile::create(folder / "clip"), "another program is writing");
        const Path partial = *std::filesystem::directory_iterator(folder.path());
        first.reset();
        must(replaceFile(partial, "what a killed program had written"));
        const auto second = must(drive::TargetFile::create(folder / "clip"));
        must(second->write(asBytes("whole")));
        must(second->finish());
        QCOMPARE(must(readFile(folder / "clip", kibibyte)), "whole");
        QVERIFY(!pathExists(partial));
    }

    void accessWordsSayWhoAndHowMuch() {
        const proto::DriveRequest change =
            must(changeOf({"everyone", "ana:rw", "ben", "eve:none", "user:everyone:write"}));
        QVERIFY(change.merging() && change.sets_everyone());
        QCOMPARE(
            drive::describe(change.access()),
            "everyone can read, ana can write, ben can read, eve can none, everyone can write");
        const proto::DriveRequest cleared = must(changeOf({"owner"}));
        QVERIFY(!cleared.merging());
        QCOMPARE(drive::describe(cleared.access()), "only the owner");
        for (const char* word : {"ana:x", ":r", "", "ana:"}) {
            VERIFY_FAILS(changeOf({word}), "is not owner, everyone or a user");
        }
    }

    void aPersonHasTheMostThatTheListGivesThem() {
        proto::Entry entry;
        entry.set_owner("ana");
        *entry.mutable_access() = must(changeOf({"ben:rw"})).access();
        QCOMPARE(drive::levelIn(entry, "ana"), proto::Access::WRITE);
        QCOMPARE(drive::levelIn(entry, "eve"), proto::Access::NONE);
        entry.mutable_access()->set_everyone(proto::Access::READ);
        QCOMPARE(drive::levelIn(entry, "eve"), proto::Access::READ);
        QCOMPARE(drive::levelIn(entry, "ben"), proto::Access::WRITE);
    }
};

const Registration<DrivePathsTest> drivePathsTest("drive_paths");

} // namespace centipede::test

#include "drive_paths_test.moc"
