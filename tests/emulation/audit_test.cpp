#include "core/live/audit.hpp"
#include "core/live/client.hpp"
#include "tests/support/recorded_site.hpp"
#include "tests/support/videos.hpp"

namespace centipede::test {

class AuditTest : public QObject {
    Q_OBJECT

    std::vector<AuditLine> read(AuditReading& reading) const {
        std::vector<AuditLine> lines;
        must(readAudit(must(openForReading(site_.folder)).access, reading,
                       [&](const AuditLine& line) { lines.push_back(line); }));
        return lines;
    }

    /// What a reading finds once the catalog has had these entries put in it.
    std::string findingsWith(const Catalog::Entries& changes, AuditReading reading = {}) const {
        must(must(openSqliteCatalog(site_.folder.catalog()))->put(changes));
        read(reading);
        must(must(openSqliteCatalog(site_.folder.catalog()))->put(entries_));
        return reading.findings.empty() ? "none" : reading.findings.front();
    }

    static std::string keyOf(int number) { return fmt::format("audit/{:015}", number); }

    Scratch scratch_;
    RecordedSite site_{makeVideo(scratch_ / "in.mp4"), 5, {4, 2}};
    Catalog::Entries entries_;

private Q_SLOTS:
    void everyKindOfDeedIsEnteredAndOutlivesTheCoordinator() {
        const CameraId camera = site_.config.fleet[0].id;
        {
            const SiteReading site = must(openForReading(site_.folder));
            for (int look = 0; look < 3; ++look) {
                must(retrieveClip(site.access, {camera}));
            }
            must(retrieveToFiles(site.access, {camera}, site_.output));
            const auto client =
                must(SiteClient::make(site.access.credentials, site.access.coordinator));
            proto::Command lock = commandTo(proto::Command::LOCK);
            lock.mutable_lock()->add_cameras(camera.text());
            lock.mutable_lock()->set_from(toMicros(systemTime() - 1min));
            lock.mutable_lock()->set_to(toMicros(systemTime()));
            must(client->ask(lock));
            must(noteInAudit(site.access, Deed::Drill, "=cmd()\n\x1b[2J"));
        }
        AuditReading reading;
        const std::vector<AuditLine> lines = read(reading);
        QStringList actions;
        for (const AuditLine& line : lines) {
            actions += line.action.c_str();
            QCOMPARE(line.who, "operator");
        }
        QCOMPARE(actions, (QStringList{"viewed", "exported", "locked", "drilled"}));
        QVERIFY(reading.findings.empty() && read(reading).empty());
        VERIFY_CONTAINS(auditAsCsv(lines), "'=cmd()");
        QVERIFY(!auditAsCsv(lines).contains('\x1b'));
        entries_ = must(must(openSqliteCatalog(site_.folder.catalog()))->list("audit/"));
        entries_["site/audit"] = entries_.at(keyOf(4));
    }

    void anAlteredEntryIsFound() {
        std::string altered = entries_.at(keyOf(2));
        altered.replace(altered.find("operator"), 8, "somebody");
        QCOMPARE(findingsWith({{keyOf(2), altered}}), "entry 2 has been altered");
        QCOMPARE(findingsWith({}), "none");
    }

    void aRemovedEntryIsFound() {
        QCOMPARE(findingsWith({{keyOf(2), entries_.at(keyOf(3))}}), "entry 2 is missing");
    }

    void aTrailThatIsCutBackIsFoundByWhoeverSawItLonger() {
        AuditReading earlier;
        read(earlier);
        VERIFY_CONTAINS(findingsWith({{"site/audit", entries_.at(keyOf(3))}}, earlier),
                        "cut back to 3");
    }
};

const Registration<AuditTest> auditTest("audit");

} // namespace centipede::test

#include "audit_test.moc"
