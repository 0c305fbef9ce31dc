#include "core/net/tls_context.hpp"
#include "core/net/tls_stream.hpp"
#include "tests/support/made_up.hpp"
#include "tests/support/property.hpp"
#include "tests/support/testing.hpp"

namespace centipede::test {

namespace {

/// Two ends that have shaken hands.
struct TlsPair {
    explicit TlsPair(SSL_CTX* context)
        : sender(context, TlsStream::Side::Dialling),
          receiver(context, TlsStream::Side::Answering) {
        std::string bytes;
        for (TlsStream* end : {&sender, &receiver, &sender, &receiver}) {
            end->feed(asBytes(bytes));
            proved += must(end->shakeHands()) ? 1 : 0;
            bytes = end->takeOutput();
        }
    }

    Status deliver(std::string_view bytes, std::size_t largest = mebibyte) {
        receiver.feed(asBytes(bytes));
        while (true) {
            CENTIPEDE_TRY(std::optional<std::string> frame, receiver.nextFrame(largest));
            if (!frame) {
                return {};
            }
            received.push_back(std::move(*frame));
        }
    }

    std::string sealed(std::string frame) {
        sender.queue(std::move(frame));
        must(sender.encrypt(mebibyte));
        return sender.takeOutput();
    }

    TlsStream sender;
    TlsStream receiver;
    int proved = 0;
    std::vector<std::string> received;
};

} // namespace

class TlsStreamTest : public QObject {
    Q_OBJECT

    CHandle<SSL_CTX, SSL_CTX_free> context_{SSL_CTX_new(TLS_method())};

private Q_SLOTS:
    void initTestCase() { must(configureTls(context_.get(), SealingCamera().credentials)); }

    void framesOfAnySizeArriveHoweverTheirBytesAreCut() {
        QVERIFY(holds([&](std::uint64_t seed) {
            SeededRandom random(seed);
            TlsPair pair(context_.get());
            RC_ASSERT(pair.proved == 2);
            std::vector<std::string> frames;
            for (int count = 0; count < 8; ++count) {
                // Mostly near the size of a TLS record, or of none or two.
                Bytes frame(std::max<std::size_t>(random.below(3) * 16'384 + random.below(12), 9) -
                            9 + (random.chance(0.2) ? random.below(50'000) : 0));
                random.fill(frame);
                pair.sender.queue(frames.emplace_back(toString(frame)));
            }
            while (pair.sender.queuedBytes() > 0) {
                must(pair.sender.encrypt(1 + random.below(60'000)));
                const std::string bytes = pair.sender.takeOutput();
                for (std::size_t at = 0; at < bytes.size();) {
                    const std::string piece =
                        bytes.substr(at, 1 + random.below(random.chance(0.5) ? 8 : 20'000));
                    must(pair.deliver(piece));
                    at += piece.size();
                }
            }
            RC_ASSERT(pair.received == frames);
        }));
    }

    void aFrameOverTheLimitIsRefusedAtItsLength() {
        TlsPair pair(context_.get());
        must(pair.deliver(pair.sealed(std::string(2048, 'x')), 2048));
        const std::string large = pair.sealed(std::string(100'000, 'x'));
        VERIFY_FAILS(pair.deliver(large.substr(0, 20'000), 2048), "over the limit of 2 KiB");
        QCOMPARE(pair.received.size(), 1U);
    }

    void aChangedByteEndsTheSession() {
        TlsPair pair(context_.get());
        std::string bytes = pair.sealed("a frame");
        bytes[10] ^= 1;
        VERIFY_FAILS(pair.deliver(bytes), "the TLS session");
        QVERIFY(pair.received.empty());
    }
};

const Registration<TlsStreamTest> tlsStreamTest("tls_stream");

} // namespace centipede::test

#include "tls_stream_test.moc"
