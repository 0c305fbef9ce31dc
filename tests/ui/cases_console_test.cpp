// Case files and messages, as two operators of the Changsha sample use them. Each step builds on
// the last.

#include "core/base/text.hpp"
#include "core/drive/census.hpp"
#include "tests/support/videos.hpp"
#include "tests/ui/console_driver.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

#include <QMimeData>

namespace centipede::test {

class CasesConsoleTest : public QObject {
    Q_OBJECT

    ui::Workspace& workspace() { return console_->workspace; }
    ui::Cases& cases() { return *workspace().cases(); }
    bool shows(const QString& name) { return console_->find(name) != nullptr; }

    bool noticed(const QString& words) {
        return shows("notice") && console_->textOf("notice").contains(words);
    }

    Path write(const std::string& name, std::string_view content) {
        must(makeFolders((home_ / name).parent_path()));
        must(replaceFile(home_ / name, content));
        return home_ / name;
    }

    void drop(const std::vector<Path>& files, const QString& target = "caseRows") {
        QList<QUrl> urls;
        for (const Path& file : files) {
            urls += QUrl::fromLocalFile(file.c_str());
        }
        QMimeData data;
        data.setUrls(urls);
        const QPoint at = console_->middleOf(target);
        QDragEnterEvent enter(at, Qt::CopyAction, &data, Qt::LeftButton, {});
        QCoreApplication::sendEvent(console_->window, &enter);
        QDropEvent release(at, Qt::CopyAction, &data, Qt::LeftButton, {});
        QCoreApplication::sendEvent(console_->window, &release);
    }

    void choose(const QString& name) {
        console_->click("caseRow-" + name);
        VERIFY_SOON(shows("caseName") && console_->textOf("caseName") == name);
    }

    void enter(const QString& name) {
        choose(name);
        console_->click("openCase");
        VERIFY_SOON(console_->textOf("folderShown").endsWith(name));
    }

    void actAs(const QString& name) {
        console_->click("actingAs");
        console_->press(name == "operator" ? Qt::Key_Up : Qt::Key_Down);
        console_->press(Qt::Key_Return);
        QCOMPARE(cases().user()->name(), name);
    }

    void keep(const QString& name) {
        if (shows("closeNotice")) {
            console_->click("closeNotice");
        }
        QTest::mouseMove(console_->window, {30, 572});
        keepPicture(console_->window->grabWindow(), name);
    }

    Scratch home_;
    std::unique_ptr<ConsoleDriver> console_ = std::make_unique<ConsoleDriver>(home_.path());
    const Path video_ = makeVideo(home_ / "doorbell.mp4");
    const QString remark_ = "<b>Seen</b> at the north gate";

private Q_SLOTS:
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void aFolderIsMadeAndABadNameIsRefused() {
        console_->click("openChangsha");
        QVERIFY(console_->waitForFootage(6s));
        console_->press(Qt::Key_9, Qt::ControlModifier);
        console_->click("newFolder");
        console_->fillIn({{"folderName", ".."}});
        QVERIFY2(console_->textOf("dialogProblem").contains(".."),
                 qPrintable(console_->textOf("dialogProblem")));
        console_->fillIn({{"folderName", "Market fire"}});
        VERIFY_SOON(!shows("goOn"));
        enter("Market fire");
    }

    void droppedFilesArePutAndPreviewed() {
        QImage photo(320, 180, QImage::Format_RGB32);
        photo.fill(QColor(200, 40, 160));
        QVERIFY(photo.save((home_ / "photo.png").c_str()));
        drop({write("notes.txt", remark_.toStdString()), home_ / "photo.png", video_});
        VERIFY_SOON(noticed("Put 3 files in /Market fire"));

        choose("notes.txt");
        VERIFY_SOON(shows("caseText") && console_->textOf("caseText") == remark_);
        choose("photo.png");
        VERIFY_SOON(pixelsLike(console_->window->grabWindow(), console_->middleOf("casePicture"),
                               20, QColor(200, 40, 160)) > 1000);
        choose("doorbell.mp4");
        console_->click("playCaseFile");
        const QImage first = cases().preview()->image();
        VERIFY_SOON(cases().preview()->property("frameIndex").toInt() > 10);
        QCOMPARE(cases().preview()->frameCount(), 150);
        QVERIFY(cases().preview()->image() != first);
    }

    void theFileThatADragCarriesIsTheOneThatWasPut() {
        const QStringList carried = console_->item("caseRow-doorbell.mp4")
                                        .findChild<QObject*>("cargo")
                                        ->property("files")
                                        .toStringList();
        QCOMPARE(carried.size(), 1);
        const Path copy = QUrl(carried[0]).toLocalFile().toStdString();
        QCOMPARE(copy.filename(), "doorbell.mp4");
        QVERIFY(must(readFile(copy, 64 * mebibyte)) == must(readFile(video_, 64 * mebibyte)));
        choose("photo.png");
        VERIFY_SOON(!pathExists(copy));
    }

    void theFileChosenBeforeIsNeverOfferedUnderANewName() {
        VERIFY_SOON(cases().preview()->file().fileName() == "photo.png");
        std::optional<bool> offered;
        const QObject watcher;
        connect(cases().browser(), &ui::CaseBrowser::chosenChanged, &watcher, [&] {
            if (!offered && console_->textOf("caseName") == "notes.txt") {
                offered = console_->item("sendCaseFile").isEnabled();
            }
        });
        choose("notes.txt");
        QCOMPARE(offered, std::optional(false));
    }

    void anOlderVersionIsShownSavedAndRemoved() {
        console_->click("addFiles");
        console_->answerDialog(write("notes.txt", "Nothing was seen"));
        choose("notes.txt");
        VERIFY_SOON(shows("caseText") && console_->textOf("caseText") == "Nothing was seen");
        console_->click("version1");
        VERIFY_SOON(shows("caseText") && console_->textOf("caseText") == remark_);
        console_->click("saveCaseFile");
        console_->answerDialog(home_ / "first.txt");
        VERIFY_SOON(noticed("Saved 1 file"));
        QCOMPARE(must(readFile(home_ / "first.txt", mebibyte)), remark_.toStdString());
        console_->click("removeVersion1");
        console_->click("goOn");
        VERIFY_SOON(!shows("version1") && shows("version2"));
    }

    void footageAnExportAndAReportAreAddedToTheCase() {
        console_->click("footageTask");
        std::ignore = console_->look();
        console_->click(console_->pointOfCamera(0));
        console_->click("addRangeToCase");
        QCOMPARE(console_->textOf("caseLine"), "Market fire");
        console_->fillIn({{"case", " "}});
        QCOMPARE(console_->textOf("dialogProblem"), "Name the case.");
        console_->click("importance2");
        console_->fillIn({{"case", "Market fire"}});
        VERIFY_SOON(noticed("/Market fire/") && !cases().transfers()->job()->isBusy());

        console_->click("exportRange");
        console_->fillIn({{"reason", "Market fire"}, {"folder", (home_ / "Evidence").c_str()}});
        console_->click("evidenceTask");
        console_->click("addExportToCase0");
        console_->click("goOn");
        VERIFY_SOON(noticed("files in /Market fire"));

        console_->click("drillTask");
        workspace().drill()->placeOnWeakestSpot();
        QVERIFY2(console_->textOf("caseForecast").contains("stored case files"),
                 qPrintable(console_->textOf("caseForecast")));
        console_->click("reportButton");
        console_->answerDialog(home_ / "Drill report");
        console_->click("addReportToCase");
        console_->click("goOn");
        VERIFY_SOON(noticed("/Market fire/Drill report.pdf"));

        console_->click("casesTask");
        choose("Drill report.pdf");
        VERIFY_SOON(console_->textOf("previewNote") == "A PDF document");
        choose("Evidence");
        console_->click("saveCaseFile");
        must(makeFolders(home_ / "back"));
        console_->answerDialog(home_ / "back");
        VERIFY_SOON(noticed("Saved"));
        workspace().verifier()->verify(QUrl::fromLocalFile((home_ / "back/Evidence").c_str()));
        QCOMPARE(console_->textOf("verifyVerdict"), "Verified");
        console_->click("casesTask");
    }

    void anotherUserSeesOnlyWhatIsShared() {
        console_->click("addDriveUser");
        console_->fillIn({{"userName", "clerk"}});
        VERIFY_SOON(cases().user()->others() == QStringList{"clerk"} && !shows("goOn"));
        actAs("clerk");
        VERIFY_SOON(cases().browser()->property("loaded").toBool());
        QVERIFY(!shows("caseRow-Market fire"));
        const std::uint64_t saved =
            drive::savedBytes(workspace().session()->view().desk->overview.drive()) +
            file_size(video_);
        drop({video_});
        VERIFY_SOON(shows("caseRow-doorbell.mp4"));
        const QString size = ui::toQString(formatBytes(static_cast<double>(saved)));
        VERIFY_SOON(console_->textOf("spaceSaved").contains("saved " + size));

        actAs("operator");
        choose("Market fire");
        console_->click("caseAccess");
        console_->click("accessOf-clerk1");
        console_->click("goOn");
        VERIFY_SOON(console_->textOf("accessText").contains("clerk") && !shows("goOn"));
        enter("Market fire");
        choose("notes.txt");
        console_->click("caseAccess");
        QCOMPARE(console_->item("accessOf-clerk0").property("modelData"), "Inherits read");
        console_->click("dismiss");
        actAs("clerk");
        enter("Market fire");
        drop({video_});
        VERIFY_SOON(noticed("was not put") && shows("readOnly"));
        choose("notes.txt");
        for (const char* button : {"addFiles", "caseAccess", "removeCaseFile"}) {
            QVERIFY2(!console_->item(button).isEnabled(), button);
        }
        VERIFY_SOON(shows("caseText") && console_->textOf("caseText") == "Nothing was seen");
        const auto rows = cases().browser()->property("entries").toList();
        const auto clip = std::ranges::find_if(rows, [](const QVariant& row) {
            return row.toMap()["name"].toString().endsWith("Z.mp4");
        });
        QVERIFY(clip != rows.end());
        choose(clip->toMap()["name"].toString());
        VERIFY_SOON(cases().preview()->frameCount() > 25);
        QCOMPARE(cases().browser()->chosen()["versions"].toList()[0].toMap()["importance"],
                 "critical");
        keep("cases");
    }

    void aFileIsSentAndItsReceiptComesBack() {
        choose("doorbell.mp4");
        console_->click("sendCaseFile");
        console_->type(remark_);
        console_->click("goOn");
        VERIFY_SOON(noticed("Your message to operator"));
        actAs("operator");
        VERIFY_SOON(shows("unreadMark"));
        console_->click("messagesTab");
        console_->click("message0");
        QCOMPARE(console_->textOf("messageText"), remark_);
        console_->click("saveAttachment");
        console_->answerDialog(home_ / "sent.mp4");
        VERIFY_SOON(noticed("Saved") && !shows("unreadMark"));
        QCOMPARE(frameHashes(home_ / "sent.mp4"), frameHashes(video_));
        console_->click("reply");
        QCOMPARE(console_->textOf("letterText"), "");
        console_->type("Thank you");
        drop({home_ / "photo.png"}, "letterText");
        QCOMPARE(console_->textOf("attached"), "photo.png");
        console_->click("goOn");
        VERIFY_SOON(shows("message1") && !shows("goOn"));
        actAs("clerk");
        VERIFY_SOON(shows("message1") && console_->textOf("messageState1") == "read");
        QCOMPARE(console_->textOf("messageState0"), "unread");
        console_->click("message1");
        console_->click("deleteMessage");
        console_->click("goOn");
        VERIFY_SOON(!shows("message1"));
        actAs("operator");
    }

    void aRangeOfFootageIsSentAsAClip() {
        console_->click("footageTask");
        QObject* command = console_->window;
        for (const char* name : {"commands", "cases", "sendRange"}) {
            command = command->property(name).value<QObject*>();
        }
        QMetaObject::invokeMethod(command, "trigger");
        console_->click("goOn");
        VERIFY_SOON(!shows("goOn"));
        console_->click("casesTask");
        VERIFY_SOON(shows("message2"));
        actAs("clerk");
        VERIFY_SOON(shows("message1") && !shows("message2"));
        console_->click("message0");
        console_->click("saveAttachment");
        console_->answerDialog(home_ / "clip.mp4");
        VERIFY_SOON(noticed("clip.mp4"));
        QCOMPARE_GT(frameHashes(home_ / "clip.mp4").size(), 25);
        actAs("operator");
    }

    void theSchemeIsChangedAndAFolderIsWatched() {
        console_->click("storageTab");
        console_->click("scheme2");
        console_->click("goOn");
        VERIFY_SOON(console_->item("scheme").property("current") == 2);
        write("Scans/one.txt", "one");
        console_->click("watchFolder");
        console_->answerDialog(home_ / "Scans");
        console_->click("goOn");
        VERIFY_SOON(noticed("/Scans/one.txt"));
        write("Scans/two.txt", "two");
        VERIFY_SOON(noticed("/Scans/two.txt"));
        console_->click("unwatch0");
        VERIFY_SOON(!shows("unwatch0"));
    }

    void aLongListKeepsItsPlaceAndQuittingWaitsForAnAnswer() {
        console_->click("filesTab");
        for (int number = 0; number < 40; ++number) {
            write(fmt::format("Many/{}.txt", number), std::to_string(number));
        }
        drop({home_ / "Many"});
        QVERIFY(!console_->window->close());
        console_->press(Qt::Key_Escape);
        VERIFY_SOON(noticed("Put 40 files"));
        enter("Many");
        choose("0.txt");
        console_->press(Qt::Key_End);
        VERIFY_SOON(console_->textOf("caseName") == "39.txt");
        const QQuickItem& list = console_->item("caseRows");
        const double scrolled = list.property("contentY").toDouble();
        QCOMPARE_GT(scrolled, 500);
        drop({write("40.txt", "40")});
        VERIFY_SOON(list.property("count") == 41);
        QCOMPARE(list.property("contentY").toDouble() - list.property("originY").toDouble(),
                 scrolled);
        console_->press(Qt::Key_Backspace);
        VERIFY_SOON(shows("caseName") && console_->textOf("caseName") == "Many");
        QCOMPARE(console_->textOf("accessText"), "Owned by operator, and not shared.");
    }

    void theAuditTrailHasItAll() {
        console_->click("evidenceTask");
        console_->click("auditTab");
        for (const char* words : {"Viewed version 1 of /Market fire/photo.png",
                                  "Got version 1 of /Market fire/doorbell.mp4",
                                  "Put /Scans/two.txt", "Sent a message"}) {
            console_->click("auditSearch");
            console_->press(Qt::Key_A, Qt::ControlModifier);
            console_->type(words);
            VERIFY_SOON(shows("auditText0") && console_->textOf("auditText0").contains(words));
        }
    }
};

const Registration<CasesConsoleTest> casesConsoleTest("cases_console");

} // namespace centipede::test

#include "cases_console_test.moc"
