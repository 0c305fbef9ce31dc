#include "tests/support/made_up.hpp"
#include "tests/support/videos.hpp"
#include "tests/ui/console_driver.hpp"

#include <QBuffer>
#include <QNetworkProxy>
#include <QStandardPaths>
#include <QTcpServer>
#include <QTcpSocket>

namespace centipede::test {

namespace {

/// Red to the north of 48.018° and blue to the south, so that a misplaced tile shows.
QByteArray tilePicture(int zoom, int y) {
    QImage image(256, 256, QImage::Format_RGB32);
    for (int row = 0; row < 256; ++row) {
        const bool north = maps::fromWorld({0, (y + row / 256.0) / (1 << zoom)}).lat > 48.018;
        std::fill_n(reinterpret_cast<QRgb*>(image.scanLine(row)), 256,
                    north ? 0xffff0000 : 0xff0000ff);
    }
    QBuffer png;
    image.save(&png, "PNG");
    return png.data();
}

/// It is the proxy too, so no request can go anywhere else.
class TileServer : public QTcpServer {
public:
    TileServer() {
        listen(QHostAddress::LocalHost);
        QNetworkProxy::setApplicationProxy({QNetworkProxy::HttpProxy, "127.0.0.1", serverPort()});
        connect(this, &QTcpServer::newConnection, this, [this] {
            while (QTcpSocket* socket = nextPendingConnection()) {
                connect(socket, &QTcpSocket::readyRead, this, [this, socket] { answer(*socket); });
            }
        });
    }

    QList<QByteArray> requests;

private:
    void answer(QTcpSocket& socket) {
        if (!socket.peek(9999).contains("\r\n\r\n")) {
            return;
        }
        const QByteArray request = requests.emplace_back(socket.readAll());
        const QList<QByteArray> path = request.split(' ').value(1).split('/');
        const bool known = path.size() > 4 && path[path.size() - 4] == "good";
        const QByteArray body =
            known ? tilePicture(path[path.size() - 3].toInt(), path.last().split('.')[0].toInt())
                  : "";
        socket.write(
            (known ? "HTTP/1.1 200 OK" : "HTTP/1.1 403 Forbidden") +
            ("\r\nConnection: close\r\nContent-Length: " + QByteArray::number(body.size())) +
            "\r\n\r\n" + body);
        socket.disconnectFromHost();
    }
};

} // namespace

class BaseMapTest : public QObject {
    Q_OBJECT

    Scratch home_;
    TileServer server_;
    std::unique_ptr<ConsoleDriver> console_;

    void openPlan(const char* name) {
        console_->workspace.editor()->open({.name = name, .fleet = scatteredFleet(14)});
        VERIFY_SOON(console_->workspace.session()->hasPlan());
    }

    void choose(const char* entry) {
        console_->click("baseMapButton");
        console_->click(entry);
    }

    bool showsTiles() {
        const QImage image = console_->look();
        const QColor north = image.pixelColor(console_->pointOf({48.018, 10.995}) - QPoint(0, 4));
        const QColor south = image.pixelColor(console_->pointOf({48.018, 10.995}) + QPoint(0, 4));
        return north.red() > north.blue() + 50 && south.blue() > south.red() + 50;
    }

    [[nodiscard]] QString address(const char* folder) const {
        return QString("http://127.0.0.1:%1/%2").arg(server_.serverPort()).arg(folder);
    }

private Q_SLOTS:
    void initTestCase() {
        QStandardPaths::setTestModeEnabled(true);
        console_ = std::make_unique<ConsoleDriver>(home_.path());
        openPlan("first");
    }
    void init() { failOnWarnings(); }
    void cleanupTestCase() { console_.reset(); }

    void markersAndGridKeepTheirPlacesWhileTheMapIsDragged() {
        const QPoint start = console_->middleOf("geoMap") - QPoint(380, 0);
        const double line = console_->item("gridLine").x();
        QTest::mousePress(console_->window, Qt::LeftButton, {}, start);
        // Further than the margin of the painting that is slid.
        for (int step = 1; step <= 8; ++step) {
            QTest::mouseMove(console_->window, start + QPoint(45, 5) * step);
            const QImage image = console_->window->grabWindow();
            const QPoint camera =
                console_->pointOf(std::ranges::min(scatteredFleet(14), {}, [](const Camera& each) {
                                      return each.position.lon;
                                  }).position);
            QCOMPARE_GT(pixelsLike(image, camera, 2, console_->colours().good), 20);
        }
        QCOMPARE_NE(console_->item("gridLine").x(), line);
        QTest::mouseRelease(console_->window, Qt::LeftButton, {}, start + QPoint(360, 40));
        console_->press(Qt::Key_0, Qt::ControlModifier);
    }

    void aVectorFileIsDrawnWhereItsStreetsAre() {
        must(replaceFile(home_ / "streets.geojson",
                         R"({"type":"Feature","properties":{"highway":"primary"},
                             "geometry":{"type":"LineString","coordinates":[[10.99,48.0213],[11.06,48.0213]]}})"));
        const QPoint onStreet = console_->pointOf({48.0213, 10.995});
        QCOMPARE(pixelsLike(console_->look(), onStreet, 2, console_->colours().mainRoad), 0);
        choose("mapFile");
        console_->answerDialog(home_ / "streets.geojson");
        VERIFY_SOON(pixelsLike(console_->look(), onStreet, 2, console_->colours().mainRoad) > 4);
    }

    void aFolderOfTilesIsEnlargedPastItsLastZoom() {
        choose("tileFolder");
        console_->answerDialog(home_.path());
        QVERIFY(console_->textOf("notice").contains("holds no tiles"));
        const QPointF corner = maps::toWorld({48.018, 11}) * 2048;
        for (int x = static_cast<int>(corner.x()) - 1; x < corner.x() + 1; ++x) {
            const int y = static_cast<int>(corner.y());
            must(makeFolders(home_ / fmt::format("tiles #1/11/{}", x)));
            must(replaceFile(home_ / fmt::format("tiles #1/11/{}/{}.png", x, y),
                             tilePicture(11, y).toStdString()));
        }
        must(replaceFile(home_ / "tiles #1/attribution.txt", "Drawn by the test\n"));
        choose("tileFolder");
        console_->answerDialog(home_ / "tiles #1");
        VERIFY_SOON(console_->textOf("mapCredit") == "Drawn by the test");
        const QImage image = console_->look();
        QCOMPARE_GT(image.pixelColor(console_->pointOf({48.02, 10.995})).red(), 90);
        QCOMPARE_GT(image.pixelColor(console_->pointOf({48.016, 10.995})).blue(), 90);
    }

    void nothingIsAskedOfAServerUntilItIsChosen() {
        choose("openStreetMap");
        QVERIFY(console_->item("goOn").isVisible());
        console_->press(Qt::Key_Escape);
        choose("tileServer");
        console_->type("ftp://127.0.0.1/x");
        console_->click("goOn");
        QVERIFY(console_->textOf("dialogProblem").contains("not a tile server"));
        console_->press(Qt::Key_Escape);
        std::ignore = console_->look();
        QCOMPARE(server_.requests.size(), 0);

        choose("tileServer");
        console_->type(address("good"));
        console_->press(Qt::Key_Return);
        VERIFY_SOON(!server_.requests.isEmpty() && showsTiles());
        QVERIFY(server_.requests.front().contains("Centipede/"));
        QCOMPARE_LT(server_.requests.size(), 50);
    }

    void theChoiceHoldsForThatSiteAlone() {
        openPlan("second");
        server_.requests.clear();
        QVERIFY(!showsTiles());
        QCOMPARE(server_.requests.size(), 0);
        openPlan("first");
        VERIFY_SOON(showsTiles());
    }

    void aServerThatRefusesIsNamedAsTheCause() {
        QCOMPARE(console_->workspace.baseMaps()->useServer(address("bad")), "");
        VERIFY_SOON(console_->textOf("mapCredit").contains("error 403"));
    }

    void openStreetMapIsAskedOverHttpsAndCredited() {
        choose("openStreetMap");
        console_->click("goOn");
        VERIFY_SOON(server_.requests.last().startsWith("CONNECT tile.openstreetmap.org:443"));
        QVERIFY(console_->textOf("mapCredit").contains("© OpenStreetMap contributors"));
    }
};

const Registration<BaseMapTest> baseMapTest("base_map");

} // namespace centipede::test

#include "base_map_test.moc"
