// The drive and messages from the command line. Each step builds on the last.

#include "tests/support/live_processes.hpp"

namespace centipede::test {

class CaseFilesTest : public QObject {
    Q_OBJECT

    QString at(const std::string& name) const { return (scratch_ / name).c_str(); }

    QString write(const std::string& name, std::string_view content) const {
        must(makeFolders((scratch_ / name).parent_path()));
        must(replaceFile(scratch_ / name, content));
        return at(name);
    }

    std::string read(const std::string& name) const {
        return must(readFile(scratch_ / name, 4 * mebibyte));
    }

    Answer attempt(const QString& user, const QStringList& words) const {
        return command(words + QStringList{"--site", at("site"), "--as", user});
    }

    static QJsonValue done(const Answer& answer) {
        return must(answer.status == 0
                        ? Result<QJsonValue>(answer.json)
                        : fail(Fault::Io, "status {}: {}", answer.status, answer.errors));
    }

    QJsonValue as(const QString& user, const QStringList& words) const {
        return done(attempt(user, words));
    }

    Scratch scratch_;
    QJsonValue site_;
    const std::string clip_ = std::string(700'000, 'c') + "the end";

private Q_SLOTS:
    void initTestCase() {
        const QString fleet = write("fleet.csv", "id,lat,lon\na,50,8\nb,50.01,8\nc,50,8.02\n"
                                                 "d,50.02,8.03\ne,49.99,8.01\nf,50.01,7.98\n");
        site_ = done(command({"emulate", fleet, "--site", at("site"), "--video",
                              makeVideo(scratch_ / "video.mp4").c_str(), "--once"}));
        for (const char* user : {"ana", "ben"}) {
            done(command({"user", "add", user, "--site", at("site")}));
        }
        write("clip.bin", clip_);
    }

    void aFileIsPutSharedAndGot() {
        as("ana", {"drive", "mkdir", "/fire"});
        QCOMPARE(as("ana", {"drive", "put", at("clip.bin"), "/fire/"})["path"], "/fire/clip.bin");
        const QStringList get{"drive", "get", "/fire/clip.bin", "-o", at("got.bin")};
        VERIFY_CONTAINS(attempt("ben", get).errors, "not shared with");
        QVERIFY(!pathExists(scratch_ / "got.bin"));
        as("ana", {"drive", "setfacl", "/fire", "ben"});
        QCOMPARE(as("ben", {"drive", "getfacl", "/fire"})["users"], (QJsonObject{{"ben", "read"}}));
        QCOMPARE(as("ben", {"drive", "ls", "/fire"})["entries"][0]["bytes"], 700'007);
        as("ben", get);
        QVERIFY(read("got.bin") == clip_);
    }

    void aSecondCopyTakesNoRoom() {
        QCOMPARE(as("ben", {"drive", "put", at("clip.bin"), "/his"})["deduplicated"], true);
        const QJsonValue status = as("ben", {"drive", "status"});
        QCOMPARE(status["files"], 2);
        QCOMPARE(status["saved_bytes"], 700'007);
        QCOMPARE_GT(status["safe_radius_m"].toDouble(), 100);
    }

    void aDrillCountsTheFiles() {
        const auto drill = [this](const char* radius) {
            return done(command({"drill", at("site"), "--at", "50,8", "--radius", radius}));
        };
        QCOMPARE(drill("10")["case_files"]["expected_lost"], 0);
        const QJsonValue all = drill("9000");
        QCOMPARE(all["case_files"]["stored"], 1);
        QCOMPARE(all["case_files"]["expected_lost"], 1);
    }

    void theSchemeCanBeChanged() {
        QCOMPARE(as("operator", {"drive", "set", "--dedup", "semi-distributed"})["ready"], true);
        const QString photo = write("photo", "a photo");
        QVERIFY(as("ana", {"drive", "put", photo, "/fire/"})["dedup_problem"].isNull());
        QCOMPARE(as("ben", {"drive", "put", photo, "/"})["deduplicated"], true);
    }

    void aWatchedFolderGivesOnlyWhatHasChanged() {
        write("desk/notes/one", "first");
        write("desk/two", "second");
        QCOMPARE(
            as("ana", {"drive", "watch", at("desk"), "/desk", "--once"})["files"].toArray().size(),
            2);
        write("desk/notes/one", "first, revised");
        const QJsonValue again = as("ana", {"drive", "watch", "--once"});
        QCOMPARE(again["files"].toArray().size(), 1);
        QCOMPARE(again["files"][0]["version"], 2);
        as("ana", {"drive", "unwatch", at("desk")});
        VERIFY_CONTAINS(attempt("ana", {"drive", "watch", "--once"}).errors,
                        "no folder is watched");
        as("ana", {"drive", "get", "/desk", "-o", at("copy")});
        QCOMPARE(read("copy/notes/one"), "first, revised");
        QCOMPARE(read("copy/two"), "second");
    }

    void aFolderThatIsPutIsItsPuttersOwnAndOneBadNameStopsNoOther() {
        write("box/caf\xe9", "in Latin-1");
        write("box/plain", "plain");
        const Answer put = attempt("ana", {"drive", "put", at("box"), "/box"});
        // Qt could not clear it away.
        std::filesystem::remove_all(scratch_ / "box");
        QCOMPARE(put.status, 3);
        QCOMPARE(put.json["files"][0]["path"], "/box/plain");
        for (const char* path : {"/box/his", "/desk/his"}) {
            VERIFY_CONTAINS(attempt("ben", {"drive", "put", at("photo"), path}).errors,
                            "may not add");
        }
    }

    void aFolderWithNoOwnerKeepsOtherPeoplesFiles() {
        as("ana", {"drive", "put", at("photo"), "/pool/hers"});
        as("ben", {"drive", "put", at("photo"), "/pool/his"});
        VERIFY_CONTAINS(attempt("ana", {"drive", "setfacl", "/pool", "everyone"}).errors,
                        "other people's files");
        QCOMPARE(as("ana", {"drive", "rm", "-r", "/pool"})["text"],
                 "Removed 1 file from /pool. The rest of it is other people's.");
    }

    void aMessageIsSentReadAndReceipted() {
        as("ben", {"message", "station", "c"});
        const QString id =
            as("ana", {"message", "send", "ben", "See this", "--file", at("clip.bin")})["id"]
                .toString();
        QCOMPARE(as("ben", {"message", "list"})["inbox"][0]["state"], "unread");
        QCOMPARE(as("ben", {"message", "read", id.first(8), "-o", at("sent.bin")})["text"],
                 "See this");
        QVERIFY(read("sent.bin") == clip_);
        QCOMPARE(as("ana", {"message", "list"})["sent"][0]["state"], "read");
        as("ben", {"message", "delete", id});
        QCOMPARE(as("ben", {"message", "list"})["inbox"], QJsonArray());
    }

    void aCopyOutlivesItsFirstOwnerAndTwoWipedStores() {
        as("ana", {"drive", "rm", "-r", "/fire"});
        for (const int camera : {0, 1}) {
            std::filesystem::remove_all(site_["cameras"][camera]["store"].toString().toStdString());
            const QJsonValue repaired = command({"repair", "--site", at("site")}).json;
            QCOMPARE(repaired["lost_case_files"], 0);
            QCOMPARE_LE(repaired["fewest_spare"].toInt(99),
                        site_["cameras"][0]["n"].toInt() - site_["cameras"][0]["k"].toInt());
        }
        as("ben", {"drive", "get", "/his", "-o", at("his.bin")});
        QVERIFY(read("his.bin") == clip_);
        VERIFY_CONTAINS(command({"drill", at("site"), "--at", "50,8", "--radius", "10"}).errors,
                        "has lost 2 cameras already");
    }

    void withNoCatalogFilesAreReadAndSettingsWaitForARepair() {
        std::filesystem::remove(site_["catalog"].toString().toStdString());
        as("ben", {"drive", "get", "/his", "-o", at("again.bin")});
        QVERIFY(read("again.bin") == clip_);
        const QStringList off{"drive", "set", "--dedup", "off"};
        VERIFY_CONTAINS(attempt("operator", off).errors, "centipede repair");
        QCOMPARE(command({"repair", "--site", at("site")}).json["lost_case_files"], 0);
        as("operator", off);
        QCOMPARE(as("ben", {"drive", "status"})["dedup"], "off");
    }

    void theStudyMeasuresEachScheme() {
        const QJsonValue study = done(command({"study", "dedup", "--runs", "2", "--put-mb", "1"}));
        QVERIFY(!study["claims"].toArray().isEmpty() && !study["charts"].toArray().isEmpty());
        const std::string text = QJsonDocument(study.toObject()).toJson().toLower().toStdString();
        for (const char* words : {"8.68", "23.51", "87.02", "convergent"}) {
            VERIFY_CONTAINS(text, words);
        }
    }

    void someoneWhoJoinsALiveSiteSharesItsDrive() {
        LiveProcesses live;
        for (const char* node : {"n0", "n1", "n2", "n3"}) {
            live.add(node);
            live.start(node);
            VERIFY_SOON(live.camera(node)["state"] == "storing");
        }
        const QStringList hers{"--site", live.at("clerk")};
        const QStringList secret{"--passphrase-file", live.at("passphrase")};
        const QString token = done(live.run({"user", "add", "clerk"}))["token"].toString();
        done(command(QStringList{"site", "join", token} + hers + secret));

        QVERIFY(
            done(live.run({"drive", "put", at("clip.bin"), "/clip"}))["dedup_problem"].isNull());
        const QStringList get = QStringList{"drive", "get", "/clip", "-o", at("live.bin")} + hers;
        VERIFY_CONTAINS(command(get + secret).errors, "not shared with");
        done(live.run({"drive", "setfacl", "/clip", "clerk"}));
        done(command(get + secret));
        QVERIFY(read("live.bin") == clip_);
        QCOMPARE(done(command(QStringList{"drive", "put", at("clip.bin"), "/hers"} +
                              hers))["deduplicated"],
                 true);
        done(command(QStringList{"message", "send", "operator", "I have it"} + hers));
        QCOMPARE(done(live.run(QStringList{"message", "list"} + secret))["inbox"][0]["text"],
                 "I have it");
        const QJsonObject trail = done(live.run(QStringList{"audit"} + secret)).toObject();
        VERIFY_CONTAINS(QJsonDocument(trail).toJson().toStdString(), "Was refused /clip.");
    }
};

const Registration<CaseFilesTest> caseFilesTest("case_files");

} // namespace centipede::test

#include "case_files_test.moc"
