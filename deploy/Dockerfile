# From the repository's root: docker build -f deploy/Dockerfile -t relcore .
FROM python:3.12-slim
COPY pyproject.toml README.md app.py /source/
COPY .streamlit/config.toml /source/.streamlit/
COPY pages /source/pages
COPY relcore /source/relcore
RUN pip install --no-cache-dir /source && rm -r /source && useradd --create-home relcore && install -d -o relcore /data
USER relcore
WORKDIR /home/relcore
ENV RELCORE_DATA=/data
VOLUME /data
EXPOSE 8501
# It refuses to start until a login, demo mode or RELCORE_TRUSTED_NETWORK is set.
ENTRYPOINT ["relcore", "app", "--server.address=0.0.0.0", "--server.headless=true"]
