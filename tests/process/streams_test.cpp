// One node records all of these streams at once, from a real RTSP server and a web server.

#include "core/base/parallel.hpp"
#include "core/base/time_text.hpp"
#include "tests/support/live_processes.hpp"
#include "tests/support/web_server.hpp"

namespace centipede::test {

class StreamsTest : public QObject {
    Q_OBJECT

    static constexpr const char* password = "p@ss#/w%41rd";

    Path video(const char* name) const { return site_.at(name).toStdString(); }

    void makeVideos() {
        makeVideo(video("b.mp4"));
        makeVideo(video("h265.mp4"),
                  "-c:v libx265 -x265-params log-level=none:keyint=25:open-gop=0:bframes=3");
        makeVideo(video("jpeg.avi"), "-vf scale=192:112 -c:v mjpeg -huffman default "
                                     "-force_duplicated_matrix 1 -pix_fmt yuvj420p");
        makeVideo(video("jpeg.mpjpeg"), "-frames:v 50 -c:v mjpeg -f mpjpeg");
        makeVideo(video("web.avi"), "-frames:v 50 -c:v mjpeg");
        makeVideo(video("long.mp4"), "-c:v libx264 -bf 0 -g 3000 -sc_threshold 0");
        makeVideo(video("small.ts"), "-t 2 -c:v libx264 -g 25");
        makeVideo(video("large.ts"), "-t 2 -vf scale=320:180 -c:v libx264 -g 25");
    }

    QString serveRtsp() {
        const QString port = QString::number(freePort());
        const auto from = [this](const char* name) {
            return QString("filesrc location=%1").arg(site_.at(name));
        };
        rtsp_.start(CENTIPEDE_RTSP_SERVER, {port});
        rtsp_.write(
            QStringList{
                password,
                "/h264 ( " + from("b.mp4") +
                    " ! qtdemux ! h264parse ! rtph264pay name=pay0 timestamp-offset=4294700000 )",
                "/h265 ( " + from("h265.mp4") +
                    " ! qtdemux ! h265parse ! rtph265pay name=pay0 config-interval=-1 )",
                "/jpeg ( " + from("jpeg.avi") + " ! avidemux ! rtpjpegpay name=pay0 )",
                "/sound ( " + from("long.mp4") +
                    " ! qtdemux ! h264parse ! rtph264pay name=pay0 audiotestsrc num-buffers=300 "
                    "samplesperbuffer=160 ! mulawenc ! rtppcmupay name=pay1 )"}
                .join('\n')
                .toUtf8() +
            '\n');
        rtsp_.closeWriteChannel();
        rtsp_.waitForReadyRead(static_cast<int>(patience.count()));
        return "@127.0.0.1:" + port;
    }

    /// It sends the bytes over that time, and then keeps the socket open and says nothing.
    httplib::Server::Handler trickle(std::string bytes, Duration length, const char* type) {
        return [this, bytes = std::move(bytes), length, type](const httplib::Request& request,
                                                              httplib::Response& response) {
            reconnections_ += request.path == "/resized" ? 1 : 0;
            response.set_content_provider(
                type, [=, this](std::size_t sent, httplib::DataSink& sink) {
                    constexpr int pieces = 100;
                    waitForStop(stop_.get_token(), length / pieces);
                    const std::string piece = bytes.substr(sent, bytes.size() / pieces + 1);
                    return !stop_.stop_requested() && sink.is_writable() &&
                           (piece.empty() || sink.write(piece.data(), piece.size()));
                });
        };
    }

    /// The frames of the camera's first connection, once that has ended.
    QStringList firstPass(const QString& id, qsizetype files = 1) {
        QJsonArray written;
        std::ignore = QTest::qWaitFor(
            [&] {
                return (written = (last_ = site_.retrieve(id).json)["files"].toArray()).size() >
                       files;
            },
            patience);
        QStringList frames;
        for (qsizetype file = 0; file < std::min(files, written.size()); ++file) {
            frames += frameHashes(written[file].toString().toStdString());
        }
        return frames;
    }

    LiveProcesses site_;
    QProcess rtsp_;
    std::stop_source stop_;
    std::atomic<int> reconnections_ = 0;
    std::optional<WebServer> web_;
    QJsonValue last_;

private Q_SLOTS:
    void initTestCase() {
        makeVideos();
        const auto bytesOf = [this](const char* name) {
            return must(readFile(video(name), 64 * mebibyte));
        };
        web_.emplace([&](httplib::Server& server) {
            server.Get("/resized",
                       trickle(bytesOf("small.ts") + bytesOf("large.ts"), 4s, "video/mp2t"));
            server.Get("/jpeg", trickle(bytesOf("jpeg.mpjpeg"), 5s,
                                        "multipart/x-mixed-replace;boundary=ffmpeg"));
        });
        const QString host = serveRtsp();
        const QString raw = "rtsp://admin:" + QString(password) + host;
        const QString encoded = "rtsp://admin:" + QUrl::toPercentEncoding(password) + host;
        for (const char* holder : {"a", "b", "c"}) {
            site_.add(holder);
            site_.start(holder);
        }
        site_.add("cam", {raw + "/h264", encoded + "/h265", raw + "/jpeg", raw + "/sound",
                          web_->address("/resized"), web_->address("/jpeg"),
                          "rtsp://admin:wr0ngpass" + host + "/h264", site_.at("b.mp4")});
        std::string config = bytesOf("cam/node.toml");
        config.replace(config.find("tcp", config.find("/h265")), 3, "udp");
        must(replaceFile(video("cam/node.toml"), "log = \"debug\"\n" + config));
        site_.start("cam");
    }

    void cleanupTestCase() {
        stop_.request_stop();
        rtsp_.kill();
        rtsp_.waitForFinished();
    }

    void aStreamThatStopsIsNoticedShownAndReconnected() {
        VERIFY_SOON(site_.alertFor("stream", "cam-5").contains("no picture for 4 seconds") ||
                    site_.logOf("site").contains("no picture for 4 seconds"));
        VERIFY_SOON(reconnections_ > 1 &&
                    !site_.retrieve("cam-5").json["gaps"].toArray().isEmpty());
    }

    void h264WithBFramesAndAWrappingClockIsBitExactOverTcp() {
        QCOMPARE(firstPass("cam"), frameHashes(video("b.mp4")));
        QCOMPARE(probe(video("cam.mp4"), "frame=pict_type"),
                 probe(video("b.mp4"), "frame=pict_type"));
        QCOMPARE_LT(std::abs(probe(video("cam.mp4"), "stream=duration").front().toDouble() - 6),
                    0.3);
        // The encoder's name is in an SEI unit.
        QVERIFY(must(readFile(video("cam.mp4"), 64 * mebibyte)).contains("x264 - core"));
    }

    void h265IsBitExactOverUdpAndTaggedForApple() {
        // Over UDP the server's goodbye overtakes its last few pictures.
        QCOMPARE(firstPass("cam-2").mid(0, 140), frameHashes(video("h265.mp4")).first(140));
        QCOMPARE(probe(video("cam-2.mp4"), "stream=codec_tag_string"), QStringList{"hvc1"});
    }

    void mjpegIsBitExactOverRtspAndHttp() {
        QCOMPARE(firstPass("cam-3"), frameHashes(video("jpeg.avi")));
        QCOMPARE(firstPass("cam-6"), frameHashes(video("web.avi")));
    }

    void g711CostsNoVideoAndIsExportedBesideIt() {
        QCOMPARE(firstPass("cam-4"), frameHashes(video("long.mp4")));
        const QString sound = last_["audio_files"][0].toString();
        const Outcome samples =
            runProgram("ffmpeg", {"-v", "error", "-i", sound, "-c", "copy", "-f", "mulaw", "-"});
        QCOMPARE_GT(samples.output.size(), 5 * 8000);
    }

    void aClipStartsFromItsKeyFrameHoweverFarBack() {
        const WallTime first =
            must(parseTime(site_.retrieve("cam-4").json["first_frame"].toString().toStdString()));
        QCOMPARE(site_
                     .retrieve("cam-4", {"--from", formatTime(first + 4s).c_str(), "--to",
                                         formatTime(first + 5s).c_str()})
                     .status,
                 0);
        const QStringList frames = frameHashes(video("cam-4.mp4"));
        QCOMPARE_GT(frames.size(), 100);
        QCOMPARE(frames, frameHashes(video("long.mp4")).first(frames.size()));
    }

    void aChangeOfSizeInBandWithTimesGoingBackLosesNoFrame() {
        QCOMPARE(firstPass("cam-5", 2),
                 frameHashes(video("small.ts")) + frameHashes(video("large.ts")));
    }

    void aFileIsPlayedAsACamera() {
        VERIFY_SOON(site_.retrieve("cam-8").json["frames"].toInt() > 160);
        QCOMPARE(frameHashes(video("cam-8.mp4")).first(150), frameHashes(video("b.mp4")));
    }

    void everyKindOfStreamExportsAsEvidenceThatVerifies() {
        must(replaceFile(video("secret"), LiveProcesses::passphrase));
        const Answer made =
            site_.run({"export", "-o", site_.at("case"), "--passphrase-file", site_.at("secret"),
                       "--camera", "cam", "cam-2", "cam-3", "cam-4", "cam-5", "cam-6", "cam-8"});
        QCOMPARE(
            made.json["warnings"],
            QJsonArray{
                "MP4 cannot carry the pcm_mulaw audio, so it is in a WAV file beside the video"});
        const QString fingerprint = site_.run({"site", "status"}).json["fingerprint"].toString();
        const Answer checked = command({"verify", site_.at("case"), "--fingerprint", fingerprint});
        QCOMPARE(checked.json["findings"], QJsonArray());
        QCOMPARE(checked.status, 0);
        std::filesystem::resize_file(video("case/04-cam-4.mp4.wav"), 1000);
        QCOMPARE(command({"verify", site_.at("case")}).status, 3);
    }

    void aWrongPasswordIsNamedAndNoPasswordIsShown() {
        VERIFY_SOON(
            site_.alertFor("stream", "cam-7").contains("refuses the user name or password"));
        const std::string shown =
            site_.logOf("cam") + site_.logOf("site") +
            QJsonDocument(site_.run({"site", "status"}).json.toObject()).toJson().toStdString();
        VERIFY_CONTAINS(shown, "rtsp://admin:***@127.0.0.1");
        QVERIFY(!shown.contains("wr0ngpass") && !shown.contains("41rd"));
        const Outcome refused = runProgram(
            CENTIPEDE_NODE_PROGRAM,
            {"join", site_.run({"camera", "add", "x", "--at", "1,1"}).json["token"].toString(),
             "--dir", site_.at("x"), "--stream", "rtsp://a:b@127.0.0.1/"});
        VERIFY_CONTAINS(refused.errors.toStdString(), "any process can see a password");
    }

    void aNodeNeverHoldsItsOwnStreams() {
        for (const char* id : {"cam", "cam-2", "cam-8"}) {
            QStringList holders = site_.holdersOf(id);
            holders.sort();
            QCOMPARE(holders, (QStringList{"a", "b", "c"}));
        }
        QCOMPARE(site_.stop("cam"), 0);
    }
};

const Registration<StreamsTest> streamsTest("streams");

} // namespace centipede::test

#include "streams_test.moc"
