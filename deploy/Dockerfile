# Build from the top of the repository: docker build -f deploy/Dockerfile -t milepost .
FROM python:3.11-slim-bookworm AS build
WORKDIR /src
COPY . .
RUN python -m venv /opt/milepost \
    && /opt/milepost/bin/pip install --no-cache-dir --constraint constraints.txt ".[celery]"

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --no-create-home milepost \
    && install -d -o milepost /var/cache/milepost
COPY --from=build /opt/milepost /opt/milepost
ENV PATH=/opt/milepost/bin:$PATH \
    NUMBA_CACHE_DIR=/var/cache/milepost/kernels \
    MPLCONFIGDIR=/var/cache/milepost/matplotlib
# Compiled kernels are kept per processor model. A generic one makes them valid wherever the image runs.
ENV NUMBA_CPU_NAME=generic
USER 10001
RUN python -c "from milepost.solver.warm import warm_up; warm_up()"
EXPOSE 8080
HEALTHCHECK CMD ["python", "-c", "import urllib.request as u; u.build_opener(u.ProxyHandler({})).open('http://127.0.0.1:8080/healthz', timeout=5)"]
ENTRYPOINT ["milepost"]
CMD ["serve", "--host", "0.0.0.0"]
