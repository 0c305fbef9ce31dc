#include "core/crypto/key_files.hpp"
#include "core/net/tls_context.hpp"
#include "core/proto/wire.pb.h"
#include "tests/support/made_up.hpp"
#include "tests/support/recorded_site.hpp"
#include "tests/support/videos.hpp"

#include "core/crypto/openssl.hpp"

#include <openssl/ssl.h>
#include <sys/socket.h>

#include <csignal>

namespace centipede::test {

namespace {

/// A blocking client that can break any rule.
class RudePeer {
public:
    enum class Flaw : std::uint8_t { None, NoCertificate, OldTls, OtherProtocol, NoTls };

    RudePeer(const Endpoint& to, const Credentials& credentials, Flaw flaw = Flaw::None) {
        SSL_CTX* context = context_.get();
        if (flaw == Flaw::NoCertificate) {
            SSL_CTX_set_alpn_protos(context, asBytes("\013centipede/1").data(), 12);
        } else {
            must(configureTls(context, credentials));
        }
        SSL_CTX_set_verify(context, SSL_VERIFY_NONE, nullptr);
        if (flaw == Flaw::OldTls) {
            SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
            SSL_CTX_set_max_proto_version(context, TLS1_2_VERSION);
        } else if (flaw == Flaw::OtherProtocol) {
            SSL_CTX_set_alpn_protos(context, asBytes("\013centipede/2").data(), 12);
        }
        BIO* socket = BIO_new_connect(fmt::format("{}:{}", to.host, to.port).c_str());
        BIO_do_connect(socket);
        const timeval limit{.tv_sec = patience / 1s, .tv_usec = 0};
        setsockopt(static_cast<int>(BIO_get_fd(socket, nullptr)), SOL_SOCKET, SO_RCVTIMEO, &limit,
                   sizeof limit);
        stream_.reset(flaw == Flaw::NoTls ? socket : BIO_push(BIO_new_ssl(context, 1), socket));
    }

    /// The first frame that comes back; empty if the connection is closed instead.
    std::string say(std::string_view bytes) {
        BIO_write(stream_.get(), bytes.data(), static_cast<int>(bytes.size()));
        std::string answer(4096, '\0');
        const int count = BIO_read(stream_.get(), answer.data(), static_cast<int>(answer.size()));
        ERR_clear_error();
        return count > 4 ? answer.substr(4, static_cast<std::size_t>(count) - 4) : "";
    }

private:
    CHandle<SSL_CTX, SSL_CTX_free> context_{SSL_CTX_new(TLS_client_method())};
    CHandle<BIO, BIO_free_all> stream_;
};

std::string framed(std::string_view body, std::size_t claimed) {
    std::array<std::uint8_t, 4> prefix{};
    storeBigEndian32(prefix, static_cast<std::uint32_t>(claimed));
    return toString(prefix) + std::string(body);
}

std::string framed(std::string_view body) {
    return framed(body, body.size());
}

std::string survey() {
    proto::Frame frame;
    frame.mutable_survey()->set_camera("c0");
    frame.mutable_survey()->set_to(toMicros(latestTime));
    return framed(frame.SerializeAsString());
}

bool isInventory(const std::string& answer) {
    proto::Frame frame;
    return frame.ParseFromString(answer) && frame.inventory().headers_size() > 0;
}

} // namespace

/// Both holders of a 2,2 code are needed, so every read proves that the abused one carries on.
class RefusalTest : public QObject {
    Q_OBJECT

    Scratch scratch_;
    std::unique_ptr<RecordedSite> recorded_;
    std::unique_ptr<EmulatedSite> site_;
    std::size_t target_ = 0;
    std::size_t refusals_ = 0;

    [[nodiscard]] Endpoint address() const { return site_->nodeStatus(target_)->address; }
    [[nodiscard]] const Credentials& trusted() const { return site_->access().credentials; }

private Q_SLOTS:
    void initTestCase() {
        QVERIFY(std::signal(SIGPIPE, SIG_IGN) != SIG_ERR);
        recorded_ = std::make_unique<RecordedSite>(makeVideo(scratch_ / "v.mp4"), 3, Code{2, 2});
        site_ = must(EmulatedSite::open(recorded_->folder, {.pace = std::nullopt}));
        target_ = recorded_->holders()[0];
    }

    void cleanup() {
        VERIFY_SOON(site_->nodeStatus(target_)->refusals == refusals_);
        QVERIFY(isInventory(RudePeer(address(), trusted()).say(survey())));
        QCOMPARE(must(retrieveClip(site_->access(), {CameraId("c0")})).report.frames, 150U);
    }

    void aPeerFromAnotherSiteIsRefused() {
        const Credentials authority = must(makeAuthority(secureRandom(), systemTime()));
        const Credentials stranger =
            must(enrol(authority, trusted().certificate.identity(), secureRandom(), systemTime()));
        QCOMPARE(RudePeer(address(), stranger).say(survey()), "");
        ++refusals_;
        QCOMPARE(RudePeer(site_->access().coordinator, stranger).say(survey()), "");
    }

    void aCertificateThatANodeIssuedIsRefused() {
        const Credentials node = must(loadCredentials(recorded_->store(0), nodeCredentials));
        const Credentials minted =
            must(enrol(node, {Role::Operator, "operator"}, secureRandom(), systemTime()));
        QCOMPARE(RudePeer(address(), minted).say(survey()), "");
        ++refusals_;
    }

    void aPeerThatBendsTheHandshakeIsRefused() {
        using enum RudePeer::Flaw;
        for (const RudePeer::Flaw flaw : {NoCertificate, OldTls, OtherProtocol, NoTls}) {
            QVERIFY(!isInventory(RudePeer(address(), trusted(), flaw).say(survey())));
            ++refusals_;
        }
    }

    void anOversizedFrameIsRefusedBeforeItIsSent() {
        for (const std::size_t claimed : {maxFrameBytes + 1, std::size_t{0xffffffff}}) {
            QCOMPARE(RudePeer(address(), trusted()).say(framed("", claimed)), "");
            ++refusals_;
        }
    }

    void aMalformedMessageIsRefused() {
        proto::Frame misplaced;
        misplaced.mutable_stored();
        proto::Frame impossible;
        impossible.mutable_fetch()->set_run("too short");
        for (const std::string& body :
             {std::string("\xff\xff\xff\xff"), std::string(), std::string("\x4a\x7f"),
              misplaced.SerializeAsString(), impossible.SerializeAsString()}) {
            QCOMPARE(RudePeer(address(), trusted()).say(framed(body)), "");
            ++refusals_;
        }
    }

    void aPeerThatConnectsAndSaysNothingHoldsUpNoOne() {
        const RudePeer idle(address(), trusted(), RudePeer::Flaw::NoTls);
        QVERIFY(isInventory(RudePeer(address(), trusted()).say(survey())));
    }

    void aReaderRefusesAnImpostorAtTheRightAddress() {
        ReaderAccess misled = site_->access();
        misled.coordinator = address();
        VERIFY_FAILS(retrieveClip(misled, {CameraId("c0")}),
                     "answered in place of \"coordinator\"");
    }
};

const Registration<RefusalTest> refusalTest("refusal");

} // namespace centipede::test

#include "refusal_test.moc"
