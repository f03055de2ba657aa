// Times NTL's MinPolySeq. Usage: ntl_driver REPEATS INPUT OUTPUT KIND PRIME [DEFINING]
// For the kinds bits, word and fft the files hold 64-bit words: terms in, coefficients out. For
// wide, binary and extension they hold NTL's text, as does the defining polynomial.
#include <NTL/GF2EX.h>
#include <NTL/GF2X.h>
#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pEX.h>
#include <NTL/lzz_pX.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <string>

struct Job {
    int repeats;
    const char* input;
    const char* output;
};

template <class Polynomial, class Vector>
Polynomial timed(const Job& job, const Vector& terms) {
    Polynomial result;
    double best = 1e9;
    for (int i = 0; i < job.repeats; ++i) {
        const auto start = std::chrono::steady_clock::now();
        NTL::MinPolySeq(result, terms, terms.length() / 2);
        const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
        best = std::min(best, elapsed.count());
    }
    std::cout << best << "\n" << std::ifstream("/proc/self/status").rdbuf();
    return result;
}

template <class Polynomial>
void measure_words(const Job& job) {
    std::ifstream in(job.input, std::ios::binary | std::ios::ate);
    const long count = in.tellg() / 8;
    in.seekg(0);
    NTL::Vec<typename Polynomial::coeff_type> terms;
    terms.SetLength(count);
    for (long i = 0; i < count; ++i) {
        std::int64_t word;
        in.read(reinterpret_cast<char*>(&word), 8);
        terms[i] = word;
    }
    const Polynomial result = timed<Polynomial>(job, terms);
    std::ofstream out(job.output, std::ios::binary);
    for (long i = 0; i <= deg(result); ++i) {
        const std::int64_t word = rep(coeff(result, i));
        out.write(reinterpret_cast<const char*>(&word), 8);
    }
}

template <class Polynomial>
void measure_text(const Job& job) {
    NTL::Vec<typename Polynomial::coeff_type> terms;
    std::ifstream in(job.input);
    in >> terms;
    std::ofstream out(job.output);
    out << timed<Polynomial>(job, terms);
}

int main(int count, char** arguments) {
    if (count < 6) {
        return 2;
    }
    const Job job{std::stoi(arguments[1]), arguments[2], arguments[3]};
    const std::string kind = arguments[4];
    const char* prime = arguments[5];
    const char* defining = count > 6 ? arguments[6] : "";
    if (kind == "bits") {
        measure_words<NTL::GF2X>(job);
    } else if (kind == "word") {
        NTL::zz_p::init(std::stol(prime));
        measure_words<NTL::zz_pX>(job);
    } else if (kind == "fft") {
        NTL::zz_p::UserFFTInit(std::stol(prime));
        measure_words<NTL::zz_pX>(job);
    } else if (kind == "wide") {
        NTL::ZZ_p::init(NTL::conv<NTL::ZZ>(prime));
        measure_text<NTL::ZZ_pX>(job);
    } else if (kind == "binary") {
        NTL::GF2E::init(NTL::conv<NTL::GF2X>(defining));
        measure_text<NTL::GF2EX>(job);
    } else {
        NTL::zz_p::init(std::stol(prime));
        NTL::zz_pE::init(NTL::conv<NTL::zz_pX>(defining));
        measure_text<NTL::zz_pEX>(job);
    }
}
