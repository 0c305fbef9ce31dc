#include "core/study/matrix_cipher.hpp"

#include "core/crypto/primitives.hpp"
#include "core/samples/street.hpp"

#include <Eigen/QR>

// RC4 is broken, and OpenSSL rightly deprecates it. It is here to be faithful to the paper.
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/rc4.h>

namespace centipede::study {
namespace {

using Matrix = Eigen::MatrixXd;

constexpr int frameWidth = 640;
constexpr int frameHeight = 360;
/// The paper's u: each column of the data matrix is this many consecutive bytes.
constexpr Eigen::Index period = 16;
/// The attacker knows one block in this many, as of parts of a street that never change.
constexpr Eigen::Index knownEvery = 101;

Bytes sampleFrame(std::uint64_t seed) {
    SeededRandom random(seed);
    const Street street(random);
    Canvas canvas(frameWidth, frameHeight, street.view, street.light.sky, street.light.haze);
    street.draw(canvas, random);
    canvas.keepAsBackground();
    Bytes grey;
    for (const std::uint32_t pixel : canvas.finishFrame().pixels) {
        grey.push_back(static_cast<std::uint8_t>(pixel >> 8U));
    }
    return grey;
}

Matrix toMatrix(ByteView bytes) {
    Matrix matrix(period, std::ssize(bytes) / period);
    std::ranges::copy(bytes, matrix.data());
    return matrix;
}

Picture toPicture(const Matrix& matrix) {
    Picture picture{.width = frameWidth, .height = frameHeight};
    for (const double value : std::span(matrix.data(), static_cast<std::size_t>(matrix.size()))) {
        const auto grey = static_cast<std::uint32_t>(std::lround(std::clamp(value, 0.0, 255.0)));
        picture.pixels.push_back(0xff000000U | grey * 0x010101U);
    }
    return picture;
}

/// The paper's Algorithm 2: a key stream, made orthogonal by Householder's QR decomposition.
Matrix keyMatrix(ByteView key) {
    RC4_KEY state;
    RC4_set_key(&state, static_cast<int>(key.size()), key.data());
    Bytes stream(period * period);
    RC4(&state, stream.size(), stream.data(), stream.data());
    return Eigen::HouseholderQR<Matrix>(toMatrix(stream)).householderQ();
}

double shareEqual(const Matrix& a, const Matrix& b) {
    return static_cast<double>(((a - b).array().abs() < 0.5).count()) /
           static_cast<double>(a.size());
}

/// Fits the linear map that takes the known blocks' ciphertext to their plaintext, and applies it
/// to the whole.
Matrix attack(const Matrix& cipher, const Matrix& plain) {
    const Eigen::Index known = plain.cols() / knownEvery;
    Matrix from(known, period);
    Matrix to(known, period);
    for (Eigen::Index block = 0; block < known; ++block) {
        from.row(block) = cipher.col(block * knownEvery);
        to.row(block) = plain.col(block * knownEvery);
    }
    const Matrix map = Eigen::HouseholderQR<Matrix>(from).solve(to);
    return map.transpose() * cipher;
}

double correlation(Matrix a, Matrix b) {
    a.array() -= a.mean();
    b.array() -= b.mean();
    return a.cwiseProduct(b).sum() / (a.norm() * b.norm());
}

} // namespace

Result<CipherTrial> tryMatrixCipher(std::uint64_t seed) {
    Bytes frame = sampleFrame(seed);
    const Matrix plain = toMatrix(frame);
    SeededRandom random(seed);
    SecretKey secret;
    random.fill(secret.bytes);
    const Matrix key = keyMatrix(secret.bytes);
    const Matrix cipher = (key * plain).cast<float>().cast<double>();

    // An orthogonal matrix keeps each block's length, which is its brightness.
    Matrix leak(period, plain.cols());
    for (Eigen::Index block = 0; block < plain.cols(); ++block) {
        leak.col(block).setConstant(cipher.col(block).norm() / std::sqrt(period));
    }
    Matrix altered = cipher;
    const Eigen::Index aimedAt = plain.cols() / 2;
    altered.leftCols(aimedAt).setZero();
    const Matrix opened = key.transpose() * altered;
    const Matrix broken = attack(cipher, plain);

    const std::size_t size = frame.size();
    frame.resize(size + tagSize);
    const auto nonce = random.draw<Nonce>();
    CENTIPEDE_CHECK(encryptInPlace({Cipher::Aes256Gcm, secret, nonce, {}}, frame));
    const Matrix ours = attack(toMatrix(ByteView(frame).first(size)), plain);
    frame.front() ^= 1U;
    return CipherTrial{
        .original = toPicture(plain),
        .withKey = shareEqual(key.transpose() * cipher, plain),
        .withoutKey = shareEqual(broken, plain),
        .oursWithoutKey = shareEqual(ours, plain),
        .shareKnown = 1.0 / knownEvery,
        .broken = toPicture(broken),
        .oursAttacked = toPicture(ours),
        .leaked = toPicture(leak),
        .leakCorrelation = correlation(leak, plain),
        .shareBlanked = shareEqual(opened.leftCols(aimedAt), Matrix::Zero(period, aimedAt)),
        .oursNoticedChange = !decryptInPlace({Cipher::Aes256Gcm, secret, nonce, {}}, frame),
        .growth = static_cast<double>(sizeof(float)) * static_cast<double>(cipher.size()) /
                  static_cast<double>(size)};
}

Status addMatrixCipher(Study& study, std::uint64_t seed) {
    CENTIPEDE_TRY(const CipherTrial trial, tryMatrixCipher(seed));
    const auto percent = [](double share) { return formatIn(Chart::Unit::Share, share); };
    study.assumptions.push_back(fmt::format(
        "The cipher works on blocks of {} bytes, with a new key for the one frame, and stores each "
        "product in four bytes.",
        period));
    study.claims.push_back({"Section IV",
                            "Its matrix cipher keeps footage from whoever captures the cameras.",
                            fmt::format("Knowing {} of a frame gives back {} of it, with no key.",
                                        percent(trial.shareKnown), percent(trial.withoutKey)),
                            trial.withoutKey < 0.1});
    study.evidence.emplace_back(
        report::Heading{"The matrix cipher, and why we do not store with it"});
    study.evidence.emplace_back(
        report::Paragraph{fmt::format("We encrypted a generated frame as the paper describes. With "
                                      "the key, {} of its pixels come "
                                      "back. But the cipher is linear.",
                                      percent(trial.withKey))});
    study.evidence.emplace_back(report::Bullets{
        {{"Known plaintext breaks it.",
          fmt::format(
              "A fixed camera’s picture is mostly known. From {} of the blocks, least squares "
              "recovers {} of the pixels exactly. Against AES-256-GCM, which we use, the same "
              "attack gets {}, by luck.",
              percent(trial.shareKnown), percent(trial.withoutKey), percent(trial.oursWithoutKey))},
         {"It leaks with nothing known.",
          fmt::format(
              "Each block keeps its length, which is its brightness. That alone gives a picture "
              "whose correlation with the frame is {:.2f}.",
              trial.leakCorrelation)},
         {"It does not notice changes.",
          fmt::format(
              "Zeroing half of the ciphertext turns {} of that half black, and it still decrypts. "
              "Our cipher {} a single flipped bit.",
              percent(trial.shareBlanked), trial.oursNoticedChange ? "refused" : "missed")},
         {"It is large.",
          fmt::format("The ciphertext is {:g} times the size of the frame.", trial.growth)}}});
    study.evidence.emplace_back(
        report::Gallery{{{trial.original, "The frame"},
                         {trial.leaked, "From the paper’s ciphertext alone"},
                         {trial.broken, "Recovered from it with no key"},
                         {trial.oursAttacked, "The same attack on our cipher"}}});
    return {};
}

} // namespace centipede::study
