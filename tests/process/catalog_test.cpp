// One set of tests for both catalogs, and then what only etcd does. It is a real one, on loopback.

#include "core/base/parallel.hpp"
#include "core/coordinator/fenced_catalog.hpp"
#include "core/live/replica_runner.hpp"
#include "core/net/channel.hpp"
#include "core/replication/etcd.hpp"
#include "tests/support/background.hpp"

#include <httplib.h>

namespace centipede::test {

class CatalogTest : public QObject {
    Q_OBJECT

    static void addBothKinds() {
        QTest::addColumn<bool>("replicated");
        QTest::newRow("sqlite") << false;
        QTest::newRow("etcd") << true;
    }

    void startEtcd() {
        runner_.reset();
        runner_.emplace(ReplicaRunner::Settings{scratch_ / "replica", scratch_ / "node.key",
                                                "127.0.0.1", ports_});
    }

    /// Ends the term before, and begins another.
    std::unique_ptr<FencedCatalog> lead() {
        beating_ = {};
        if (election_) {
            election_->withdraw();
        }
        election_.emplace(etcd_, vault_, "here", "card");
        beating_ = std::jthread([this](const std::stop_token& stop) {
            for (; !stop.stop_requested(); waitForStop(stop, Election::betweenSteps)) {
                election_->step(steadyTime());
            }
        });
        std::optional<Term> term;
        const bool won = QTest::qWaitFor(
            [&] { return (term = election_->term(steadyTime())).has_value(); }, patience);
        must(won ? Status()
                 : fail(Fault::Io, "no term began: {}", election_->trouble(steadyTime())));
        return std::make_unique<FencedCatalog>(etcd_, vault_, *term);
    }

    std::unique_ptr<Catalog> open() {
        QFETCH(const bool, replicated);
        return replicated ? lead() : must(openSqliteCatalog(scratch_ / "catalog.sqlite"));
    }

    Scratch scratch_;
    SigningKey siteKey_ = must(SigningKey::generate(secureRandom()));
    Vault vault_ = must(Vault::derive(siteKey_, "first"));
    std::array<std::uint16_t, 2> ports_{freePort(), freePort()};
    Endpoint client_{"127.0.0.1", ports_[0]};
    std::shared_ptr<Ensemble> etcd_ = must(openEtcd(vault_, {client_}));
    std::optional<ReplicaRunner> runner_;
    std::optional<Election> election_;
    std::jthread beating_;

private Q_SLOTS:
    void initTestCase() {
        const SigningKey key = must(SigningKey::generate(secureRandom()));
        must(replaceFile(scratch_ / "node.key", must(key.toPem())));
        const Credentials authority = must(vault_.authority(secureRandom(), systemTime()));
        proto::Duty duty;
        duty.set_name("only");
        duty.set_ensemble("first");
        duty.set_founding(true);
        duty.set_charter_version(2);
        duty.set_authority(must(authority.certificate.toPem()));
        duty.set_certificate(
            must(must(issueHostCertificate(authority, {Role::Node, "only"}, key.publicKey(),
                                           "127.0.0.1", secureRandom(), systemTime()))
                     .toPem()));
        proto::Replication::Replica& replica = *duty.add_replicas();
        replica.set_name("only");
        toMessage(client_, *replica.mutable_client());
        toMessage({"127.0.0.1", ports_[1]}, *replica.mutable_peer());
        startEtcd();
        runner_->take(duty);
        VERIFY_SOON(etcd_->answers(client_));
    }

    void anyBytesComeBackInOrderUnderTheirPrefix_data() { addBothKinds(); }
    void anyBytesComeBackInOrderUnderTheirPrefix() {
        using namespace std::string_literals;
        const auto catalog = open();
        const Catalog::Entries inside{
            {"b/", ""}, {"b/\0"s, "\0\xff\"'"s}, {"b/\xff\xff", "high"}, {"b/é", "?>~"}};
        must(catalog->put({{"b", "before"}, {"b0", "after"}, {"b/é", "old"}}));
        must(catalog->put(inside));
        must(catalog->put({}));
        QCOMPARE(must(catalog->list("b/")), inside);
        QCOMPARE(must(catalog->list("b/\xff")).size(), 1U);
        QCOMPARE(must(catalog->list("")).size(), 6U);
        QVERIFY(must(catalog->list("absent")).empty());
    }

    void aLargeFleetIsWrittenAtOnceAndOutlivesARestart_data() { addBothKinds(); }
    void aLargeFleetIsWrittenAtOnceAndOutlivesARestart() {
        Catalog::Entries fleet{{"fleet/charter", std::string(2 * mebibyte, 'c')}};
        for (int camera = 0; camera < 5000; ++camera) {
            fleet[fmt::format("fleet/{}", camera)] = fmt::format("{:200}", camera);
        }
        must(open()->put(fleet));
        startEtcd();
        VERIFY_SOON(etcd_->answers(client_));
        QVERIFY(must(open()->list("fleet/")) == fleet);
    }

    void aDeposedLeaderWritesNothing() {
        const auto old = lead();
        must(old->put({{"who", "old"}}));
        Election rival(etcd_, vault_, "there", "rival's card");
        rival.step(steadyTime());
        QVERIFY(!rival.term(steadyTime()));
        QCOMPARE(must(readCards(*etcd_, vault_)),
                 (std::vector<std::string>{"card", "rival's card"}));
        beating_ = {};
        VERIFY_SOON(must(etcd_->read("office/leader")).empty());
        QVERIFY(!must(etcd_->renew(old->term().lease)));
        VERIFY_FAILS(old->put({{"who", "late"}}), "no longer leads");
        QVERIFY(old->isDeposed());
        QCOMPARE(must(lead()->list("who")).at("who"), "old");
    }

    void aWriteThatLingeredCannotFollowALaterOne() {
        const auto catalog = lead();
        must(catalog->put({{"order", "first"}}));
        QVERIFY(!must(etcd_->write(catalog->term().fence(0), {{"catalog/order", "lingered"}})));
        QCOMPARE(must(catalog->list("order")).at("order"), "first");
        VERIFY_FAILS(catalog->put({{"order", std::string(Ensemble::mostWriteBytes, 'x')}}),
                     "48 MiB at once");
        QVERIFY(!catalog->isDeposed());
    }

    void aReplicaCanNeitherReadNorForge() {
        const auto catalog = lead();
        must(catalog->put({{"secret/a", "the webhook's password"}, {"secret/b", "other"}}));
        const std::string sealed = must(etcd_->read("catalog/secret/a")).begin()->second.value;
        QVERIFY(!sealed.contains("password"));
        must(etcd_->write({}, {{"catalog/secret/b", sealed}}));
        VERIFY_FAILS(catalog->list("secret/"), "has been altered");
        QVERIFY(
            !must(openEtcd(must(Vault::derive(siteKey_, "second")), {client_}))->answers(client_));
    }

    void onlyTheEnsemblesOwnCertificatesAreLetIn() {
        const auto isLetIn = [this](const Credentials& authority) {
            const Credentials own =
                must(enrol(authority, {Role::Node, "gate"}, secureRandom(), systemTime()));
            httplib::SSLClient line(client_.host, client_.port, own.certificate.handle(),
                                    own.key.handle());
            line.enable_server_certificate_verification(false);
            const httplib::Result reply =
                line.Post("/v3/maintenance/status", "{}", "application/json");
            return reply && reply->status == 200;
        };
        QVERIFY(isLetIn(must(vault_.authority(secureRandom(), systemTime()))));
        QVERIFY(!isLetIn(must(remakeAuthority(siteKey_, secureRandom(), systemTime()))));
    }

    void aReplicaIsDeletedOnlyByANewerCharter() {
        beating_ = {};
        proto::Duty none;
        none.set_charter_version(1);
        runner_->take(none);
        proto::Condition condition;
        runner_->addOffer(condition);
        QCOMPARE(condition.offer().name(), "only");
        none.set_charter_version(3);
        runner_->take(none);
        VERIFY_SOON(!pathExists(scratch_ / "replica") && !etcd_->answers(client_));
    }
};

const Registration<CatalogTest> catalogTest("catalog");

} // namespace centipede::test

#include "catalog_test.moc"
