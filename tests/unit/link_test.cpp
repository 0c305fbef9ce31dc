#include "core/emulation/link.hpp"
#include "core/simulation/fake_network.hpp"
#include "core/simulation/fake_strand.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

namespace {

/// A dialler behind a link, and a listener that notes when each frame arrives.
struct Wire {
    Wire() {
        const auto accept = [this](std::unique_ptr<Connection> connection, const Certificate&) {
            connection->start({.onFrame =
                                   [this](const std::string& frame) {
                                       arrivals.emplace_back(frame.front(),
                                                             strand.now().time_since_epoch());
                                   },
                               .onClosed = [](const Error&) {}});
            accepted.push_back(std::move(connection));
        };
        listener = must(far->listen({"fake", 7}, {.onAccepted = accept}));
    }

    std::unique_ptr<Connection> dial(std::uint16_t port = 7) {
        auto connection = link->dial({"fake", port}, camera.credentials.certificate.identity());
        connection->start({.onFrame = [](const std::string&) {},
                           .onClosed = [this](const Error& why) { closed = why.message; }});
        return connection;
    }

    SealingCamera camera;
    FakeStrand strand;
    FakeNetwork network{strand};
    std::unique_ptr<Transport> far = network.join(camera.credentials.certificate);
    std::unique_ptr<Link> link = Link::over(strand, network.join(camera.credentials.certificate),
                                            [](const Endpoint& at) { return at.port == 7; });
    std::unique_ptr<Listener> listener;
    std::vector<std::unique_ptr<Connection>> accepted;
    std::vector<std::pair<char, Duration>> arrivals;
    std::string closed;
};

} // namespace

class LinkTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void delaysEveryFrame() {
        Wire wire;
        wire.link->setConditions({.delay = 50ms});
        const auto connection = wire.dial();
        connection->send("a");
        connection->send("b");
        wire.strand.runFor(1s);
        QVERIFY(
            (wire.arrivals == std::vector<std::pair<char, Duration>>{{'a', 51ms}, {'b', 51ms}}));
    }

    void limitsTheRateAndSharesItFairly() {
        Wire wire;
        wire.link->setConditions({.bitsPerSecond = 800'000});
        const auto bulk = wire.dial();
        const auto heartbeat = wire.dial();
        for (int i = 0; i < 10; ++i) {
            bulk->send(std::string(10'000, 'b'));
        }
        heartbeat->send("h");
        wire.strand.runFor(5s);
        QCOMPARE(wire.arrivals.size(), 11U);
        QCOMPARE(wire.arrivals[1].first, 'h');
        QCOMPARE(wire.arrivals.back().second / 10ms, 100);
    }

    void anOutageHoldsFramesBackAndADeadSenderLosesThem() {
        Wire wire;
        wire.link->setConditions({.down = true});
        const auto patient = wire.dial();
        patient->send("a");
        wire.dial()->send("b");
        wire.strand.runFor(3s);
        QVERIFY(wire.arrivals.empty());
        wire.link->setConditions({});
        wire.strand.runFor(1s);
        QCOMPARE(wire.arrivals.size(), 1U);
        QCOMPARE(wire.arrivals[0].first, 'a');
    }

    void neverDialsOutsideItsOwnNetwork() {
        Wire wire;
        const auto connection = wire.dial(8);
        wire.strand.runFor(1s);
        QCOMPARE(wire.closed, "nothing answers at its address");
    }
};

const Registration<LinkTest> linkTest("link");

} // namespace centipede::test

#include "link_test.moc"
